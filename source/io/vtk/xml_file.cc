#include "io/vtk/xml_file.h"

#include "base/text.h"
#include "io/files.h"
#include "io/reading.h"

#include <vtkCallbackCommand.h>
#include <vtkLZ4DataCompressor.h>
#include <vtkLZMADataCompressor.h>
#include <vtkNew.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkZLibDataCompressor.h>

#include <array>
#include <map>

namespace ibim::internal {
namespace {

/// A VTK object prints its errors unless they are observed. Its calls return them too.
void silence(vtkObject &object) {
  const vtkNew<vtkCallbackCommand> nothing;
  for (const auto event : {vtkCommand::ErrorEvent, vtkCommand::WarningEvent})
    object.AddObserver(event, nothing);
}

/// Leaves out elements that are nested deeper than the formats have any, as a tree is freed by
/// recursion.
class ShallowParser : public vtkXMLDataParser {
public:
  static ShallowParser *New() {
    auto *const parser = new ShallowParser;
    parser->InitializeObjectBase();
    return parser;
  }

private:
  void StartElement(const char *name, const char **attributes) override {
    if (++depth <= max_depth)
      vtkXMLDataParser::StartElement(name, attributes);
  }
  void EndElement(const char *name) override {
    if (depth-- <= max_depth)
      vtkXMLDataParser::EndElement(name);
  }

  static constexpr std::size_t max_depth = 16;
  std::size_t depth = 0;
};

/// The bytes of a stream, or those that its base64 stands for. That may be padded on the way, as
/// writers encode an array's header on its own.
class EncodedBytes {
public:
  EncodedBytes(std::streambuf &source, const bool is_base64)
      : source(source), is_base64(is_base64) {}

  void read(char *bytes, const std::size_t count) {
    if (is_base64)
      std::generate_n(bytes, count, [&] { return decode_next(); });
    else if (const auto n = static_cast<std::streamsize>(count); source.sgetn(bytes, n) < n)
      refuse_damaged("it ends within an array");
  }

  double number(const NumberType &type) {
    std::array<char, sizeof(double)> bytes{};
    read(bytes.data(), type.width);
    return type.decode(bytes.data());
  }

private:
  char decode_next() {
    static const std::array<int, 256> digits = [] {
      constexpr std::string_view alphabet =
          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      std::array<int, 256> values{};
      for (std::size_t c = 0; c < values.size(); ++c)
        values[c] = static_cast<int>(alphabet.find(static_cast<char>(c)));
      return values;
    }();
    while (n_bits < 8)
      if (const int c = source.sbumpc(); c >= 0 && digits[c] >= 0) {
        bits = bits << 6 | digits[c];
        n_bits += 6;
      } else if (c == '=')
        n_bits = 0;
      else if (c < 0 || c > ' ')
        refuse_damaged("the base64 of an array ends too soon");
    n_bits -= 8;
    return static_cast<char>(bits >> n_bits);
  }

  std::streambuf &source;
  bool is_base64;
  unsigned int bits = 0;
  unsigned int n_bits = 0;
};

vtkSmartPointer<vtkDataCompressor> compressor_named(const std::string &name) {
  if (name == "vtkZLibDataCompressor")
    return vtkSmartPointer<vtkZLibDataCompressor>::New();
  if (name == "vtkLZ4DataCompressor")
    return vtkSmartPointer<vtkLZ4DataCompressor>::New();
  if (name == "vtkLZMADataCompressor")
    return vtkSmartPointer<vtkLZMADataCompressor>::New();
  throw InvalidInput("It is compressed by '" + printable(name) + "'. Use zlib, LZ4 or LZMA.");
}

/// The header has the number of blocks, the size of each and of the last, and then the size that
/// each is compressed to.
std::shared_ptr<char> inflate_blocks(EncodedBytes &input, const NumberType &header,
                                     vtkDataCompressor &compressor, const std::size_t n_bytes,
                                     const double file_size) {
  const double n_blocks = input.number(header);
  const double block = input.number(header);
  const double partial = input.number(header);
  const double last = partial > 0 ? partial : block;
  const double total = (n_blocks - 1) * block + last;
  if (n_blocks < 1 || n_blocks > file_size || total < static_cast<double>(n_bytes))
    refuse_damaged("the blocks of an array do not hold all its values");
  std::vector<double> sizes;
  reserve_more(sizes, n_blocks);
  while (static_cast<double>(sizes.size()) < n_blocks)
    if (sizes.emplace_back(input.number(header)) > file_size)
      refuse_damaged("a block of an array is larger than the file");

  std::shared_ptr<char> bytes = allocate_data(total);
  auto *to = reinterpret_cast<unsigned char *>(bytes.get());
  std::vector<unsigned char> packed;
  for (const double &size : sizes) {
    packed.clear();
    reserve_more(packed, size);
    packed.resize(static_cast<std::size_t>(size));
    input.read(reinterpret_cast<char *>(packed.data()), packed.size());
    const auto due = static_cast<std::size_t>(&size == &sizes.back() ? last : block);
    if (compressor.Uncompress(packed.data(), packed.size(), to, due) != due)
      refuse_damaged("a compressed block of an array cannot be inflated");
    to += due;
  }
  return bytes;
}

} // namespace

std::string xml_attribute(vtkXMLDataElement &element, const char *name, const char *otherwise) {
  const char *const value = element.GetAttribute(name);
  return value != nullptr ? value : otherwise;
}

VtkXmlFile::VtkXmlFile(const std::filesystem::path &file)
    : parser(vtkSmartPointer<ShallowParser>::New()) {
  // The XML parser refuses a declaration that is not at the very start, or names another encoding.
  // Such a file is held in memory without that, and so is a pipe, in which there is no going back.
  std::error_code error;
  const std::string start = std::filesystem::is_fifo(file, error) ? " " : read_start(file, 4);
  if (start[0] != '<' || is_utf16(start)) {
    std::string text = as_text(read_bytes(file, 3));
    size = text.erase(0, text.find("<VTKFile")).size();
    stream = std::make_unique<std::istringstream>(text);
  } else {
    stream = std::make_unique<std::ifstream>(open_input(file));
    size = std::filesystem::file_size(file, error);
  }
  silence(*parser);
  parser->SetStream(stream.get());
  parser->SetIgnoreCharacterData(1);
  if (parser->Parse() == 0 || std::string_view(root().GetName()) != "VTKFile")
    refuse_damaged("it is not whole XML that starts with <VTKFile>");
}

VtkXmlFile::~VtkXmlFile() = default;

vtkXMLDataElement &VtkXmlFile::root() const {
  return *parser->GetRootElement();
}

void VtkXmlFile::seek_content(vtkXMLDataElement &element) {
  stream->seekg(element.GetXMLByteIndex());
  // An attribute's value may hold the mark that ends the tag.
  for (char c = 0, quote = 0; stream->get(c) && (c != '>' || quote != 0);)
    if (c == quote || (quote == 0 && (c == '"' || c == '\'')))
      quote = quote == 0 ? c : '\0';
}

NumberArray VtkXmlFile::read_text_array(const std::size_t count) {
  const std::streampos start = stream->tellg();
  const std::streamsize length =
      stream->ignore(std::numeric_limits<std::streamsize>::max(), '<').gcount();
  const auto n_bytes = static_cast<std::size_t>(std::max<std::streamsize>(length - 1, 0));
  const std::shared_ptr<char> text = allocate_data(static_cast<double>(n_bytes));
  stream->seekg(start).read(text.get(), static_cast<std::streamsize>(n_bytes));
  Words words({text.get(), static_cast<std::size_t>(stream->gcount())});
  try {
    NumberArray numbers = parse_numbers(words, count);
    if (words.next().empty())
      return numbers;
  } catch (const InvalidInput &) {
    // Its message would count lines from the array's start.
  }
  refuse_damaged(concat("the text of an array is not ", count, " numbers"));
}

std::shared_ptr<char> VtkXmlFile::read_binary(const std::size_t n_bytes, const bool is_base64) {
  const NumberType header =
      number_type(xml_attribute(root(), "header_type") == "UInt64" ? "u8" : "u4",
                  xml_attribute(root(), "byte_order") == "BigEndian");
  EncodedBytes input(*stream->rdbuf(), is_base64);
  if (const std::string name = xml_attribute(root(), "compressor"); !name.empty()) {
    const vtkSmartPointer<vtkDataCompressor> compressor = compressor_named(name);
    silence(*compressor);
    return inflate_blocks(input, header, *compressor, n_bytes, static_cast<double>(size));
  }
  if (n_bytes > size || input.number(header) < static_cast<double>(n_bytes))
    refuse_damaged(concat("an array has fewer than its ", n_bytes, " bytes"));
  std::shared_ptr<char> bytes = allocate_data(static_cast<double>(n_bytes));
  input.read(bytes.get(), n_bytes);
  return bytes;
}

NumberArray VtkXmlFile::read(vtkXMLDataElement *array, const double count) {
  static const std::map<std::string, std::string_view> codes{
      {"Int8", "i1"},    {"UInt8", "u1"},   {"Int16", "i2"}, {"UInt16", "u2"},
      {"Int32", "i4"},   {"UInt32", "u4"},  {"Int64", "i8"}, {"UInt64", "u8"},
      {"Float32", "f4"}, {"Float64", "f8"}, {"Bit", "u1"}};
  if (count == 0)
    return {};
  const auto code = codes.find(array != nullptr ? xml_attribute(*array, "type") : "");
  if (code == codes.end() || !(count > 0 && count < 0x1p53))
    refuse_damaged("an array of numbers that it needs is not there");
  const auto n = static_cast<std::size_t>(count);

  stream->clear();
  bool is_base64 = true;
  if (array->GetAttribute("offset") != nullptr) {
    vtkXMLDataElement *const appended = root().FindNestedElementWithName("AppendedData");
    const double offset = entry_numbers("offset", xml_attribute(*array, "offset"), 1)[0];
    if (appended == nullptr || offset < 0 || offset > static_cast<double>(size))
      refuse_damaged("an array's data are beyond its end");
    stream->seekg(parser->GetAppendedDataPosition() + static_cast<std::streamoff>(offset));
    is_base64 = xml_attribute(*appended, "encoding") != "raw";
  } else {
    seek_content(*array);
    if (xml_attribute(*array, "format") != "binary")
      return read_text_array(n);
  }
  if (!*stream)
    refuse_damaged("an array's data are beyond its end");
  if (code->first == "Bit")
    return unpack_flags(read_binary((n + 7) / 8, is_base64).get(), n);
  const NumberType type =
      number_type(code->second, xml_attribute(root(), "byte_order") == "BigEndian");
  return {type, n, read_binary(n * type.width, is_base64)};
}

} // namespace ibim::internal
