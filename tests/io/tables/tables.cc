#include "expectations.h"

#include <ibim/io/read_geometry.h>
#include <ibim/io/read_points.h>
#include <ibim/io/write_csv.h>
#include <ibim/quadrature/integrate.h>

#include "scratch.h"
#include "shapes.h"

namespace ibim::test {
namespace {

PointList points_in(const std::string &text, const std::vector<std::string> &columns = {}) {
  return read_points(Scratch().write("points.txt", text), columns);
}

std::string in_utf16(const std::string &text) {
  std::string wide = "\xff\xfe";
  for (const char c : text)
    wide += {c, '\0'};
  return wide;
}

const PointList two_points = std::vector<Point<3>>{{1.5, -2, 0.25}, {4, 5.5, 6000}};

TEST(Table, ReadsTheSameHoweverItWasSaved) {
  for (const std::string &text : std::vector<std::string>{
           "1.5 -2 0.25\n4 5.5 6e3", "  1.5\t-2  .25 \r\n\r\n4\t5.5\t+6.0D+03\r\n",
           "1.5,-2,0.25\r4,5.5,6000\r", "\xef\xbb\xbfX,Y,Z\n1.5, -2, 0.25,\n4, 5.5, 6000,\n",
           "Messung M\xe4rz\n\nx;y;z\n1,5;-2;0,25\n4;5,5;6.000,0\n",
           "1,5\t-2\t0,25\n4\t5,5\t6000\n", "# made by hand\n2\n1.5 -2 0.25 # first\n4 5.5 6000\n",
           "\"id\",\"z (m)\",\"y (m)\",\"x (m)\"\n1,\"0.25\",-2,1.5\n2,6000,5.5,4\n",
           ",x,y,z\n0,1.5,-2,0.25\n1,4,5.5,6000\n",
           "//X Y Z R G B\n1.5 -2 0.25 9 9 9\n4 5.5 6000 9 9 9\n",
           "Scan 3 2024\n1.5 -2 0.25\n4 5.5 6000\n",
           "Origin,0.5,0.5\nx,y,z\n1.5,-2,0.25\n4,5.5,6000\n",
           "2\nwater\nO 1.5 -2 0.25\nH 4 5.5 6000\n", "(1.5, -2, 0.25)\n(4, 5.5, 6000)\n",
           in_utf16("x\ty\tz\r\n1.5\t-2\t0.25\r\n4\t5.5\t6000\r\n")})
    EXPECT_EQ(points_in(text), two_points) << text;
}

TEST(Table, FindsTheCoordinatesAmongOtherColumns) {
  for (const char *const text :
       {"Point ID x y z\n7 1.5 -2 0.25\n9 4 5.5 6000\n",
        "id\tname\tx\ty\tz\n7\t\t1.5\t-2\t0.25\n9\t\t4\t5.5\t6000\n",
        "id x y z signal strength\n7 1.5 -2 0.25 3\n9 4 5.5 6000 3\n",
        "# Columns: x y z grey\n1.5 -2 0.25 3\n4 5.5 6000 3\n",
        "\"Point ID\",\"Points_0\",\"Points_1\",\"Points_2\"\n7,1.5,-2,0.25\n9,4,5.5,6000\n",
        "vel_x,vel_y,vel_z,pos_x,pos_y,pos_z\n1,1,1,1.5,-2,0.25\n1,1,1,4,5.5,6000\n",
        "x_m,y_m,z_m,velocity_x,velocity_y,velocity_z\n1.5,-2,0.25,1,1,1\n4,5.5,6000,1,1,1\n",
        "Normal_X,Normal_Y,Normal_Z,PosX,PosY,PosZ\n1,1,1,1.5,-2,0.25\n1,1,1,4,5.5,6000\n",
        "t,utm_x,utm_y,utm_z,height\n7,1.5,-2,0.25,1\n9,4,5.5,6000,1\n",
        "X,Y,Elevation (m),normal_z\n1.5,-2,0.25,1\n4,5.5,6000,1\n",
        "# N = 2 points\n1.5 -2 0.25 3\n4 5.5 6000 3\n",
        "x\ty\tnote\tz\tw\n1.5\t-2\t\t0.25\t3\n4\t5.5\t\t6000\t\n",
        "x\ty\tz\n1.5\t\t-2\t0.25\n4\t\t5.5\t\t6000\n", "1.5,-2,0.25,NA,NA,NA\n4,5.5,6000,1,1,1\n",
        "1 1.5 -2 0.25\nP2 4 5.5 6000\n"})
    EXPECT_EQ(points_in(text), two_points) << text;
}

TEST(Table, NumbersOfRowsAndOfColumnsAreNoCoordinates) {
  std::string by_row;
  std::string by_column = "0,1,2\n";
  std::vector<Point<3>> points;
  for (int i = 0; i < 30; ++i) {
    by_row += formula(i + 1, " ", 2 * i, ".5 1.5 2.5\n");
    by_column += formula(2 * i, ".5,1.5,2.5\n");
    points.emplace_back(2 * i + 0.5, 1.5, 2.5);
  }
  EXPECT_EQ(points_in(by_row), PointList(points));
  EXPECT_EQ(points_in(by_column), PointList(points));
}

TEST(Table, ColumnsAreChosenByNumberOrHeading) {
  const std::string text = "t east north up\n9 1.5 -2 0.25\n9 4 5.5 6000\n";
  EXPECT_EQ(points_in(text, {"2", "North", "4"}), two_points);
  EXPECT_EQ(points_in(text, {"east", "up"}),
            PointList(std::vector<Point<2>>{{1.5, 0.25}, {4, 6000}}));
  EXPECT_THAT([&] { points_in(text, {"east", "down"}); }, refuses_with("no column 'down'"));
}

TEST(Table, DamageAndAmbiguityAreNamedWithTheLine) {
  for (const auto &[text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "empty"},
           {"x y z\n", "no points"},
           {"1 2 3\n4 5 6\n7 8\n1 2 3\n", "Line 3"},
           {"1,2,3\n4,nan,6\n", "Line 2"},
           {"0.1,oops,\n1,2,3\n4,5,6\n", "Line 1"},
           {"x,y\nn/a,2\n1,2\n4,5\n", "Line 2"},
           {"x,y,z\n,2,3\n1,2,3\n4,5,6\n", "Line 2"},
           {"n/a,2,3\n1,2,3\n4,5,6\n", "Line 1"},
           {"? 2.5 3.5\n\n1 2 3\n4 5 6\n", "Line 1"},
           {"x,y,z\n#N/A,2,3\n1,2,3\n4,5,6\n", "Line 2"},
           {"x,y,z\n1,2,3\n#DIV/0!,2,3\n4,5,6\n", "Line 3"},
           {"1,2,3\n4,5,6\n7,8,9,1,2,3\n", "Line 3"},
           {"\"1,250\",200,3.5\n", "thousands"},
           {"u_x,u_y,v_x,v_y\n1,2,3,4\n", "two ways"},
           {"a,b,normal_x,normal_y\n1,2,3,4\n", "two ways"},
           {"x,y,field_z\n1,2,3\n", "two ways"},
           {"x\ty\tz\tw\n1\t2\t3\t\n4\t\t5\t6\n7\t8\t9\t\n", "Line 3"},
           {"1 0.1 0.2 0.3\n2 0.4 0.5 0.6\n3 0.7 0.8 0.9\n", "two ways"},
           {"5\n1 2 3\n4 5 6\n", "promises 5"},
           {"x,y,z\n1,5,2,5,3,5\n", "decimal"},
           {std::string("1 2 3\n\x01\0\x02", 9), "binary"},
           {std::string(100'000, '1'), "characters"}})
    EXPECT_THAT([&text = text] { points_in(text); }, refuses_with(cause));
}

/// Expects `two_points` in a table, and returns what the reader said of it.
std::vector<std::string> doubts_about(const std::string &text) {
  std::vector<std::string> warnings;
  EXPECT_EQ(read_points(Scratch().write("points.csv", text), {}, warnings), two_points) << text;
  return warnings;
}

TEST(Table, ANameMayHoldAnyMark) {
  for (const std::string name : {"probe A; left", "a|b", "a;", "probe #1", "5\" pipe", "a // b"})
    for (const std::string &text : {formula("name,x,y,z\n", name, ",1.5,-2,0.25\nB,4,5.5,6000\n"),
                                    formula(name, ",1.5,-2,0.25\n", name, ",4,5.5,6000\n"),
                                    formula(name, "\t1.5\t-2\t0.25\nB b\t4\t5.5\t6000\n"),
                                    formula("x,y,z,name\n1.5,-2,0.25,", name, "\n4,5.5,6000,B\n")})
      EXPECT_THAT(doubts_about(text), testing::IsEmpty()) << text;
  for (const char *text : {"name;alias,z,y,x\nA,0.25,-2,1.5\nB,6000,5.5,4\n",
                           "a,b 1.5 -2 0.25\nB 4 5.5 6000\n", "a|b;1,5;-2;0,25\nB;4;5,5;6000\n"})
    EXPECT_THAT(doubts_about(text), testing::IsEmpty()) << text;
}

TEST(Table, ARowOfTotalsIsLeftOutWithAWord) {
  const std::string rows = "name,x,y,z\nA,1.5,-2,0.25\nB,4,5.5,6000\n";
  for (const char *total :
       {"Total,5.5,3.5,6000.25", "Grand Total:,,,6000.25", "Mittelwert,2.75,1.75,3000"})
    EXPECT_THAT(doubts_about(rows + total), testing::ElementsAre(HasSubstr("Line 4")));
  EXPECT_THAT(doubts_about("1.5 -2 0.25\n4 5.5 6000\nSum 5.5 3.5 6000.25\n"),
              Contains(HasSubstr("left out")));
  EXPECT_THAT(doubts_about("1.5,-2,0.25,A\n4,5.5,6000,B\n2,2,2,Mean\n"),
              Contains(HasSubstr("left out")));
  EXPECT_THAT(doubts_about("mean,1.5,-2,0.25\nmean,4,5.5,6000\n"), testing::IsEmpty());
}

TEST(Table, NoDoubtfulRowIsTakenOrSkippedWithoutAWord) {
  for (const char *first : {"Scan 3 2024\n", "?,2,3\n", "Origin,0.5,0.5\nx,y,z\n"})
    EXPECT_THAT(doubts_about(first + std::string("1.5,-2,0.25\n4,5.5,6000\n")),
                testing::ElementsAre(HasSubstr("Line 1")));
  EXPECT_THAT(doubts_about("#1,7,8,9\nA,1.5,-2,0.25\nB,4,5.5,6000\n"),
              Contains(HasSubstr("skipped")));
  EXPECT_THAT(doubts_about("A,1.5,-2,0.25\nMax,4,5.5,6000\n"), Contains(HasSubstr("taken")));

  std::vector<std::string> warnings;
  read_points(Scratch().write("a.csv", "1,2\n3,5\n4,7\n"), {}, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("Line 3, '4,7', is the total")));
}

TEST(Table, MissingPointsOfACloudAreCounted) {
  std::string text = "id,x,y\n0,nan,nan\n1,,\n";
  for (int i = 0; i < 100; ++i)
    text += formula(i + 2, ",", std::cos(i), ",", std::sin(i), "\n");
  const auto length = integrate(
      read_geometry<2>(Scratch().write("a.csv", text + "102,NA,NA\n103,1.#QNAN,0\n104,0,-inf\n")),
      1.);
  EXPECT_NEAR(length.value, 2 * M_PI, 1e-4);
  EXPECT_THAT(length.warnings, Contains(HasSubstr("left out: 5.")));
}

TEST(Table, WhatIsWrittenReadsBackExactlyAndNamesStayText) {
  const Scratch scratch;
  const std::vector<Point<2>> points{{0.1, 1. / 3}, {-1e-300, 2}};
  dealii::Vector<double> field(2);
  field[1] = NAN;
  write_csv(scratch.path("a.csv"), points, {{"=a,\"b\"", field}});
  EXPECT_EQ(read_points(scratch.path("a.csv")), PointList(points));
  EXPECT_THAT(scratch.read("a.csv"), testing::StartsWith("x,y,\"'=a,\"\"b\"\"\"\n"));
}

} // namespace
} // namespace ibim::test
