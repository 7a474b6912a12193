package org.coppice.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.coppice.storage.InputFile;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Storage;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** The sheets of an xlsx file as text. A formula gives the value that was saved with it. */
final class Workbook {
  /** The text of a formula that was written by a program which does not compute it. */
  static final String UNSAVED = "a formula with no saved value";

  private static final int BYTES_PER_CELL = 60;

  private Workbook() {}

  /** The rows that are not blank, by the name of their sheet, in the workbook's order. */
  static Map<String, List<RawRow>> read(Storage storage, InputFile member) {
    Map<String, List<RawRow>> sheets = new LinkedHashMap<>();
    try (InputStream in = member.open(storage);
        ReadableWorkbook book = new ReadableWorkbook(in)) {
      long cells = 0;
      for (var sheet : book.getSheets().toList()) {
        List<RawRow> lines = new ArrayList<>();
        try (Stream<Row> rows = sheet.openStream()) {
          for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
            Row row = each.next();
            RawRow line =
                new RawRow(
                    row.getRowNum(), row.stream().map(Workbook::text).toArray(String[]::new));
            if (line.width() > 0) {
              cells += line.cells().length;
              InputLimits.checkMemory(member.path(), cells * (double) BYTES_PER_CELL);
              lines.add(line);
            }
          }
        }
        sheets.put(sheet.getName(), lines);
      }
    } catch (IOException | RuntimeException e) {
      throw InputFile.damaged(member.path(), e);
    }
    return sheets;
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (cell.getValue() == null) {
      return cell.getFormula() == null ? "" : UNSAVED;
    }
    if (cell.getType() == CellType.BOOLEAN) {
      return cell.asBoolean() ? "TRUE" : "FALSE";
    }
    return cell.getValue() instanceof Number number
        ? Numbers.exact(number.doubleValue())
        : cell.getText().trim();
  }
}
