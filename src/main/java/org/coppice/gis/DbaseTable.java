package org.coppice.gis;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.jspecify.annotations.Nullable;

/** The dBASE table that holds a shapefile's attributes, as text. */
final class DbaseTable {
  private static final int DESCRIPTOR = 32;
  private static final int NAME = 11;
  private static final Pattern DECIMAL = Pattern.compile("[-+]?\\d++\\.\\d*+");

  /** The code page of each language driver, which is the header's byte 29, in hexadecimal. */
  private static final String DRIVERS =
      " 01=437 02=850 08=865 0a=850 0b=437 0d=437 0e=850 0f=437 10=850 11=437 12=850 13=932"
          + " 14=850 15=437 16=850 17=865 18=437 19=437 1a=850 1b=437 1c=863 1d=850 1f=852 22=852"
          + " 23=852 24=860 25=850 26=866 37=850 40=852 4d=936 4e=949 4f=950 50=874 64=852 65=866"
          + " 66=865 67=861 6a=737 6b=857 6c=863 78=950 79=949 7a=936 7b=932 7c=874 7d=1255"
          + " 7e=1256 86=737 87=852 88=857 c8=1250 c9=1251 ca=1254 cb=1253 cc=1257";

  private record Field(String name, char type, int start, int length) {}

  private final byte[] bytes;
  private final int rows;
  private final int firstRow;
  private final int rowLength;
  private final List<Field> fields = new ArrayList<>();

  /** Null for UTF-8 where a text is valid as that, and Windows-1252 where it is not. */
  private final @Nullable Charset charset;

  /** The code page is what the .cpg file or the user says, or empty. */
  DbaseTable(String label, byte[] bytes, String codePage) {
    this.bytes = bytes;
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    rows = header.getInt(4);
    firstRow = Short.toUnsignedInt(header.getShort(8));
    rowLength = Short.toUnsignedInt(header.getShort(10));
    charset = charset(label, codePage.isBlank() ? driver(bytes[29]) : codePage.strip());
    int start = 1;
    for (int at = DESCRIPTOR; at + DESCRIPTOR <= firstRow && bytes[at] != '\r'; at += DESCRIPTOR) {
      int length = Byte.toUnsignedInt(bytes[at + 16]);
      fields.add(new Field(text(at, NAME), (char) bytes[at + NAME], start, length));
      start += length;
    }
    if (rows < 0 || start > rowLength || firstRow + (long) rows * rowLength > bytes.length) {
      throw new IllegalStateException("its .dbf is not as long as it says");
    }
  }

  private static String driver(byte id) {
    Matcher page =
        Pattern.compile(String.format(Locale.ROOT, " %02x=(\\d+)", id & 0xff)).matcher(DRIVERS);
    return page.find() ? page.group(1) : "";
  }

  private static @Nullable Charset charset(String label, String codePage) {
    String name =
        codePage
            .toUpperCase(Locale.ROOT)
            .replaceFirst("^(ANSI|OEM|CP) ?(?=\\d)", "")
            .replaceFirst("^(?:ISO)?[ _-]?8859[ _-]?(\\d+)$", "ISO-8859-$1")
            .replaceFirst("^65001$", "UTF-8");
    if (name.isEmpty() || name.equals("SYSTEM")) {
      return null;
    }
    return Stream.of("windows-" + name, "x-windows-" + name, "cp" + name, name)
        .filter(each -> each.matches("[A-Za-z0-9][-\\w]*") && Charset.isSupported(each))
        .findFirst()
        .map(Charset::forName)
        .orElseThrow(
            () ->
                new BadInput(
                    label
                        + " has the code page "
                        + Wording.quoted(codePage)
                        + ", which is not known. Write a character set such as UTF-8 in its .cpg file."));
  }

  /** The number of rows, with those that are deleted. */
  int size() {
    return rows;
  }

  List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  boolean isDeleted(int row) {
    return bytes[firstRow + row * rowLength] == '*';
  }

  String[] row(int row) {
    return fields.stream()
        .map(
            field ->
                value(field.type, text(firstRow + row * rowLength + field.start, field.length)))
        .toArray(String[]::new);
  }

  /** Numbers are padded with zeros, which would make the plot 1.000 differ from the plot 1. */
  private static String value(char type, String text) {
    return switch (type) {
      case 'N', 'F' -> {
        if (DECIMAL.matcher(text).matches()) {
          yield StringUtils.stripEnd(StringUtils.stripEnd(text, "0"), ".");
        }
        yield text.startsWith("*") ? "" : text;
      }
      case 'L' -> text.matches("[TtYy]") ? "TRUE" : text.matches("[FfNn]") ? "FALSE" : "";
      case 'D' ->
          text.matches("0*") ? "" : text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
      default -> text;
    };
  }

  private String text(int start, int most) {
    int length = 0;
    while (length < most && bytes[start + length] != 0) {
      length++;
    }
    if (charset != null) {
      return new String(bytes, start, length, charset).strip();
    }
    try {
      ByteBuffer text = ByteBuffer.wrap(bytes, start, length);
      return StandardCharsets.UTF_8.newDecoder().decode(text).toString().strip();
    } catch (CharacterCodingException e) {
      return new String(bytes, start, length, Charset.forName("windows-1252")).strip();
    }
  }
}
