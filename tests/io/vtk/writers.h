#pragma once

// Files as VTK's own writers make them.

#include "scratch.h"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetWriter.h>
#include <vtkNew.h>
#include <vtkPolyDataWriter.h>
#include <vtkUnstructuredGridWriter.h>
#include <vtkXMLDataSetWriter.h>

namespace ibim::test {

inline vtkSmartPointer<vtkDataArray> vtk_array(const char *name, const std::vector<double> &values,
                                               const int type = VTK_DOUBLE, const int width = 1) {
  auto array = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(type));
  array->SetName(name);
  array->SetNumberOfComponents(width);
  for (std::size_t i = 0; i < values.size(); i += width)
    array->InsertNextTuple(&values[i]);
  return array;
}

/// In XML with this ending, and in the legacy format, with each encoding. Returns the files' paths.
inline std::vector<std::string> written_all_ways(const Scratch &scratch, vtkDataSet *data,
                                                 const std::string &ending) {
  std::vector<std::string> files;
  const auto xml = [&](const char *name, const int mode, const int compressor) {
    const vtkNew<vtkXMLDataSetWriter> writer;
    writer->SetInputData(data);
    writer->SetDataMode(mode);
    writer->SetCompressorType(compressor);
    writer->SetEncodeAppendedData(compressor == vtkXMLWriter::LZMA);
    writer->SetByteOrder(compressor == vtkXMLWriter::LZ4 ? vtkXMLWriter::BigEndian
                                                         : vtkXMLWriter::LittleEndian);
    writer->SetFileName(files.emplace_back(scratch.path(name + ending)).c_str());
    writer->Write();
  };
  xml("text", vtkXMLWriter::Ascii, vtkXMLWriter::NONE);
  xml("base64", vtkXMLWriter::Binary, vtkXMLWriter::NONE);
  xml("raw", vtkXMLWriter::Appended, vtkXMLWriter::NONE);
  xml("zlib", vtkXMLWriter::Appended, vtkXMLWriter::ZLIB);
  xml("lz4", vtkXMLWriter::Binary, vtkXMLWriter::LZ4);
  xml("lzma", vtkXMLWriter::Appended, vtkXMLWriter::LZMA);

  // The writer for any data set does not pass its version on.
  vtkSmartPointer<vtkDataWriter> writer = vtkSmartPointer<vtkDataSetWriter>::New();
  if (ending == ".vtp")
    writer = vtkSmartPointer<vtkPolyDataWriter>::New();
  else if (ending == ".vtu")
    writer = vtkSmartPointer<vtkUnstructuredGridWriter>::New();
  writer->SetInputData(data);
  for (const int version : {42, 51})
    for (const int type : {VTK_ASCII, VTK_BINARY}) {
      writer->SetFileVersion(version);
      writer->SetFileType(type);
      const std::string name = std::to_string(version) + (type == VTK_ASCII ? "text" : "binary");
      writer->SetFileName(files.emplace_back(scratch.path(name + ".vtk")).c_str());
      writer->Write();
    }
  return files;
}

} // namespace ibim::test
