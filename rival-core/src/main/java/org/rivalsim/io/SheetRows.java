package org.rivalsim.io;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;

/** The rows of a sheet of an .xlsx workbook. No other class needs the optional fastexcel. */
final class SheetRows implements Rows {
  /** Sheets are streamed, but the strings and styles that they share are held in memory. */
  private static final long MAX_SHARED_BYTES = 128 << 20;

  /** What a library sets that writes formulas without calculating them. */
  private static final Pattern CALCULATE_ON_LOAD = Pattern.compile("fullCalcOnLoad=.(?:1|true)");

  private final Path file;
  private final boolean uncalculated;
  private final ReadableWorkbook workbook;
  private final SheetDates dates;
  private final BitSet numbers = new BitSet();
  private Iterator<Row> rows = Collections.emptyIterator();
  private List<String> header = List.of();
  private long number = 1;

  private SheetRows(Path file, boolean uncalculated) throws IOException {
    this.uncalculated = uncalculated;
    this.file = file;
    workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    dates = new SheetDates(workbook.isDate1904());
  }

  static Rows open(Path file, @Nullable String sheet, List<String> names) {
    try (var zip = new ZipFile(file.toFile())) {
      checkSize(file, zip);
      var rows = new SheetRows(file, isUncalculated(zip));
      try {
        rows.findHeader(rows.choose(sheet, names), names);
        return rows;
      } catch (IOException | RuntimeException e) {
        rows.close();
        throw e;
      }
    } catch (IOException | RuntimeException e) {
      throw damaged(file, e);
    }
  }

  /** Counts the bytes, since an archive may understate them. */
  private static void checkSize(Path file, ZipFile zip) throws IOException {
    long bytes = 0;
    var buffer = new byte[1 << 16];
    for (ZipEntry entry : Collections.list(zip.entries())) {
      if (entry.getName().matches("(?i).*(workbook|strings|styles|types]|rels)(\\.xml)?")) {
        try (InputStream in = zip.getInputStream(entry)) {
          for (int read; bytes <= MAX_SHARED_BYTES && (read = in.read(buffer)) >= 0; ) {
            bytes += read;
          }
        }
      }
    }
    if (bytes > MAX_SHARED_BYTES) {
      throw new InputException(
          file + ": its strings pass the limit of 128 MiB unpacked; save the sheet as CSV");
    }
  }

  private static boolean isUncalculated(ZipFile zip) throws IOException {
    ZipEntry entry = zip.getEntry("xl/workbook.xml");
    if (entry == null) {
      return false;
    }
    try (InputStream in = zip.getInputStream(entry)) {
      var start = new String(in.readNBytes(1 << 22), StandardCharsets.ISO_8859_1);
      return CALCULATE_ON_LOAD.matcher(start).find();
    }
  }

  private Sheet choose(@Nullable String wanted, List<String> names) throws IOException {
    List<Sheet> all = workbook.getSheets().toList();
    if (wanted != null) {
      return workbook
          .findSheet(wanted)
          .or(() -> all.stream().filter(one -> Cells.sameName(one.getName(), wanted)).findFirst())
          .orElseThrow(
              () ->
                  new InputException(
                      file + ": no sheet is named '" + wanted + "'; it has " + namesOf(all)));
    }
    List<Sheet> visible =
        all.stream().filter(one -> one.getVisibility() == SheetVisibility.VISIBLE).toList();
    List<Sheet> fitting = new ArrayList<>();
    for (Sheet sheet : visible) {
      if (findHeader(sheet, names)) {
        fitting.add(sheet);
      }
    }
    if (fitting.size() > 1) {
      throw new InputException(
          file + ": the table could be in any of " + namesOf(fitting) + ": set 'sheet'");
    }
    return fitting.isEmpty() ? (visible.isEmpty() ? all : visible).get(0) : fitting.get(0);
  }

  private static String namesOf(List<Sheet> sheets) {
    return String.join(", ", sheets.stream().map(one -> Cells.quoted(one.getName())).toList());
  }

  private boolean findHeader(Sheet sheet, List<String> names) throws IOException {
    rows = sheet.openStream().iterator();
    int titles = 0;
    for (List<String> cells; titles <= MAX_TITLE_ROWS && (cells = next()) != null; ) {
      if (Cells.namesAny(cells, names)) {
        header = cells;
        return true;
      }
      titles += Cells.allEmpty(cells) ? 0 : 1;
    }
    rows = sheet.openStream().iterator();
    header = List.of();
    number = 1;
    return false;
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public @Nullable List<String> next() {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = rows.next();
      number = row.getRowNum();
      numbers.clear();
      List<String> cells = new ArrayList<>(row.getCellCount());
      for (Cell cell : row) {
        cells.add(cell == null ? "" : text(cell, cells.size()));
      }
      return cells;
    } catch (RuntimeException e) {
      throw damaged(file, e);
    }
  }

  private String text(Cell cell, int column) {
    if (cell.getFormula() != null && lacksResult(cell)) {
      return "=" + cell.getFormula() + " (not calculated: open the workbook and save it)";
    }
    if (!(cell.getValue() instanceof BigDecimal value)) {
      return Cells.trim(cell.getText());
    }
    double amount = value.doubleValue();
    String time = dates.text(amount, cell.getDataFormatId(), cell.getDataFormatString());
    if (time != null) {
      return time;
    }
    numbers.set(column);
    return Double.isFinite(amount)
        ? BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString()
        : value.toString();
  }

  /** A library leaves nothing or 0 for a result, which must not pass for an empty cell or a 0. */
  private boolean lacksResult(Cell formula) {
    String result = formula.getRawValue();
    return result == null || (uncalculated && (result.isEmpty() || result.equals("0")));
  }

  @Override
  public long number() {
    return number;
  }

  @Override
  public boolean isNumber(int column) {
    return numbers.get(column);
  }

  /** The library reports a damaged file with many kinds of unchecked exception. */
  private static InputException damaged(Path file, Exception cause) {
    if (cause instanceof InputException explained) {
      return explained;
    }
    String what =
        "Unknown cell type : d".equals(cause.getMessage())
            ? "has cells of the type date, as in Strict Open XML; save it as an ordinary .xlsx or CSV"
            : "is a zip archive but not a readable .xlsx workbook; save it as .xlsx or CSV";
    return new InputException(file + ": " + what, cause);
  }

  @Override
  public void close() {
    try {
      workbook.close();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }
}
