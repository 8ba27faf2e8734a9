#include "expectations.h"

#include "io/molecules/parse_pqr.h"

namespace ibim::test {
namespace {

std::vector<Atom> atoms_in(const std::string &text) {
  internal::Warnings warnings;
  return internal::parse_pqr(text, warnings);
}

TEST(Pqr, AnAtomReadsAlikeHoweverItIsWritten) {
  for (const char *text :
       {"ATOM      1  N   ALA     1    -145.751-100.406  20.500 -0.3000 1.8500\n",
        ("REMARK 1 2 3 4 5 6 7 8 9\r\nMODEL 1\r\nHETATM12345 O1  LIG A1036A   -145.751-100.406  "
         "20.500 -0.3000 1.8500 O\r\nTER\r\nENDMDL\r\n"),
        "ATOM\t1\tC\tALA\tB\t-2\t-145.751\t-100.406\t20.5\t-0.3\t1.85\rEND",
        "  atom 7 H2 H2O 5 -1.45751e2 -1.00406E+02 2.05e1 -3e-1 1.85 H\n\n",
        "ATOM 1 N ALA 1 -145,751 -100,406 20,500 -0,3000 1,8500"}) {
    const std::vector<Atom> atoms = atoms_in(text);
    ASSERT_EQ(atoms.size(), 1) << text;
    EXPECT_LT(atoms[0].position.distance({-145.751, -100.406, 20.5}), 1e-12) << text;
    EXPECT_DOUBLE_EQ(atoms[0].charge, -0.3) << text;
    EXPECT_DOUBLE_EQ(atoms[0].radius, 1.85) << text;
  }
}

TEST(Pqr, CoordinatesThatFillTheirColumnsAreToldApart) {
  EXPECT_EQ(atoms_in("ATOM      1  N   ALA     1    1145.7511100.4061020.500  0.3000 0.0000")
                .at(0)
                .position,
            dealii::Point<3>(1145.751, 1100.406, 1020.5));
}

TEST(Pqr, OnlyTheFirstModelIsTakenWithAWarning) {
  const std::string atom = "ATOM 1 N ALA 1 1.0 2.0 3.0 0.5 1.5\n";
  internal::Warnings warnings;
  EXPECT_EQ(
      internal::parse_pqr("MODEL 1\n" + atom + "ENDMDL\nMODEL 2\n" + atom + atom, warnings).size(),
      1);
  EXPECT_THAT(warnings, Contains(HasSubstr("left out: 2")));
}

TEST(Pqr, NoAtomIsSkippedOrMisreadInSilence) {
  for (const char *line :
       {"ATOM 2 C ALA 1 3.000 0.000 0.000", "ATOM 2 C ALA 1 3.000 0.000 0.000 0.500",
        "ATOM 2 O H2O 1 3.000 0.000 0.000 0.500", "ATOM 2 C ALA 1 3.0 0.0 0.0 0.5 -1.0",
        "ATOM 2 C ALA 1 3.0 nan 0.0 0.5 1.0", "TOM 2 C ALA 1 3.0 0.0 0.0 0.5 1.0"})
    EXPECT_THAT([&] { atoms_in(std::string("ATOM 1 N ALA 1 1.0 2.0 3.0 0.5 1.5\n") + line); },
                refuses_with("Line 2"))
        << line;
}

} // namespace
} // namespace ibim::test
