#include "cli/option_groups.h"

#include <ibim/base/exceptions.h>

#include "cli/numbers.h"
#include "cli/option_kinds.h"

namespace ibim::cli {

void add_geometry(CLI::App &app, Request &request) {
  app.option_defaults()->group("Geometry");
  auto *const level_set = app.add_option("--level-set", request.level_sets,
                                         "A formula that is zero on the shape and negative inside; "
                                         "twice for the curve in 3D on which both are")
                              ->type_name("EXPR")
                              ->allow_extra_args(false);
  auto *const box =
      app.add_option_function<std::string>(
             "--box",
             [&](const std::string &text) {
               request.box = numbers("--box", text);
               if (request.box.size() != 4 && request.box.size() != 6)
                 throw InvalidInput("--box has " + std::to_string(request.box.size()) +
                                    " numbers. Give X0,X1,Y0,Y1 in 2D, and Z0,Z1 too in 3D.");
             },
             "Where to look for the shape; for a .npy file or a picture, its first and last sample")
          ->type_name("X0,X1,Y0,Y1[,Z0,Z1]");
  level_set->needs(box);
  auto *const input =
      app.add_option("--input", request.input,
                     "A volume, image or mask (.vti .vtk .mha .mhd .nrrd .nhdr .nii .nii.gz .npy "
                     ".tif .png), a point cloud (.xyz .csv .txt .ply .npy), a mesh (.stl .ply .obj "
                     ".off .vtp .vtk), a molecule (.pqr), or cells with or without a field (.vtu "
                     ".pvtu .vtk .vts .vtr)")
          ->type_name("FILE")
          ->excludes(level_set);
  auto *const curve = app.add_option_function<std::string>(
                             "--curve",
                             [&](const std::string &text) {
                               request.curve = split(text, ';');
                               if (request.curve.size() != 2 && request.curve.size() != 3)
                                 throw InvalidInput("--curve needs two or three formulas in t. "
                                                    "Separate them with ';', and quote the whole.");
                             },
                             "A curve's coordinates, as formulas in t")
                          ->type_name("\"X;Y[;Z]\"")
                          ->excludes(level_set, input);
  auto *const range = app.add_option_function<std::string>(
                             "--range",
                             [&](const std::string &text) {
                               request.range = numbers("--range", text);
                               if (request.range.size() != 2)
                                 throw InvalidInput("--range needs the first and the last t. Give "
                                                    "two numbers, with a comma between.");
                             },
                             "The curve's first and last t")
                          ->type_name("T0,T1")
                          ->needs(curve);
  curve->needs(range);
  app.add_option(
         "--where", request.conditions,
         "Take only the part on which this is negative, or this comparison holds; repeatable")
      ->type_name("EXPR")
      ->allow_extra_args(false);
  add_choice<Border>(
      app, "--border", {{"close", Border::close}, {"open", Border::open}},
      [&](const Border border) { request.border = border; },
      "Whether to cap a shape at the box or the file's border (default: only a mask)");
}

void add_molecule(CLI::App &app, Request &request) {
  app.option_defaults()->group("Geometry");
  app.add_option("--input", request.input, "Atoms with their charges and radii (.pqr)")
      ->type_name("FILE")
      ->required();
}

void add_surface(CLI::App &app, Request &request) {
  app.option_defaults()->group("Files");
  using Surface = MolecularSurface;
  add_choice<Surface>(
      app, "--surface",
      {{"excluded", Surface::excluded},
       {"accessible", Surface::accessible},
       {"vdw", Surface::van_der_waals},
       {"gaussian", Surface::gaussian}},
      [&](const Surface surface) { request.surface = surface; }, "Of a molecule (default excluded)")
      ->needs("--input");
  add_number(
      app, "--probe", [&](const double radius) { request.probe = radius; },
      "The radius of the solvent's molecules, in angstroms (default 1.4)")
      ->needs("--input");
}

void add_file_options(CLI::App &app, Request &request) {
  add_surface(app, request);
  app.option_defaults()->group("Files");
  add_number(
      app, "--iso", [&](const double value) { request.iso = value; },
      "The shape's level in the file (default 0)")
      ->needs("--input");
  app.add_option("--inside-values", request.inside_values,
                 "The side of the level that is inside (default: not the file's border)")
      ->check(CLI::IsMember({"below", "above"}))
      ->needs("--input");
  add_number(
      app, "--label", [&](const double value) { request.label = value; },
      "The label to take from a segmentation")
      ->needs("--input");
  add_number(
      app, "--mask-above", [&](const double value) { request.mask_above = value; },
      "Take the samples above this value as a mask")
      ->needs("--input");
  app.add_option("--layer", request.layer, "The layer, channel or time to take, counted from 0")
      ->type_name("N")
      ->needs("--input");
  app.add_option("--array", request.array, "The array to take from a file with several")
      ->type_name("NAME")
      ->needs("--input");
  app.add_option_function<std::string>(
         "--columns", [&](const std::string &text) { request.columns = split(text, ','); },
         "The coordinates in a table: by heading, or by number from 1")
      ->type_name("I,J[,K]");
}

} // namespace ibim::cli
