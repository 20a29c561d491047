package headroom.server.support.tabular;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds the smallest xlsx files that a spreadsheet would open. */
public final class Workbooks {
  private static final String OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

  private Workbooks() {}

  /** A number shown as a date and time. */
  public record Serial(double days) {}

  /** A workbook whose sheets are named S1, S2 and so on. */
  public static byte[] of(Object[][]... sheets) {
    return with("", sheets);
  }

  /** The same, with these attributes as the workbook's properties. */
  static byte[] with(String properties, Object[][]... sheets) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StringBuilder names = new StringBuilder();
    StringBuilder links = new StringBuilder();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 1; i <= sheets.length; i++) {
        names.append("<sheet name='S%d' sheetId='%<d' r:id='r%<d'/>".formatted(i));
        links.append(
            "<Relationship Type='%s/relationships/worksheet' Id='r%d' Target='sheet%<d.xml'/>"
                .formatted(OFFICE, i));
        put(zip, "xl/sheet" + i + ".xml", sheet(sheets[i - 1]));
      }
      put(
          zip,
          "[Content_Types].xml",
          """
          <Types><Override PartName='/xl/workbook.xml' ContentType='%s.sheet.main+xml'/>
          <Override PartName='/xl/styles.xml' ContentType='%<s.styles+xml'/></Types>\
          """
              .formatted(TYPE));
      put(
          zip,
          "xl/workbook.xml",
          "<workbook xmlns:r='%s/relationships'><workbookPr %s/><sheets>%s</sheets></workbook>"
              .formatted(OFFICE, properties, names));
      put(zip, "xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
      put(
          zip,
          "xl/styles.xml",
          "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * A workbook of one sheet, from the XML within its workbook, sheet and shared strings. Style 1 is
   * a time, 2 a percentage, and 3 adds a percent sign.
   */
  public static byte[] raw(String workbook, String sheet, String strings) {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      put(
          zip,
          "_rels/.rels",
          "<Relationships><Relationship Id='a' Type='x/officeDocument' Target='/Book/Main.xml'/></Relationships>");
      put(
          zip,
          "book/main.xml",
          "<workbook xmlns:r='r'><sheets><sheet name='Chart' r:id='c'/><sheet name='S' r:id='s'/></sheets>"
              + workbook
              + "</workbook>");
      put(
          zip,
          "book/_rels/main.xml.rels",
          "<Relationships><Relationship Id='c' Type='x/chartsheet' Target='chart.xml'/><Relationship Id='s' Type='x/worksheet' Target='../my%20sheet.xml'/></Relationships>");
      put(zip, "my sheet.xml", "<worksheet>" + sheet + "</worksheet>");
      put(zip, "xl/sharedStrings.xml", "<x:sst xmlns:x='x'>" + strings + "</x:sst>");
      put(
          zip,
          "xl/styles.xml",
          "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0\"%\"'/></numFmts><cellXfs><xf/><xf numFmtId='22'/><xf numFmtId='9'/><xf numFmtId='164'/></cellXfs></styleSheet>");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * A row whose cells do not give their places. Text that starts with {@code <c} is a cell's own
   * XML.
   */
  public static String row(Object... cells) {
    return Arrays.stream(cells)
        .map(
            value ->
                value.toString().startsWith("<c") ? value.toString() : "<c" + cell(value) + "</c>")
        .collect(Collectors.joining("", "<row>", "</row>"));
  }

  private static String sheet(Object[][] rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    for (int r = 0; r < rows.length; r++) {
      xml.append("<row r='%d'>".formatted(r + 1));
      for (int c = 0; c < rows[r].length; c++) {
        xml.append("<c r='%c%d'".formatted('A' + c, r + 1)).append(cell(rows[r][c])).append("</c>");
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }

  private static String cell(Object value) {
    if (value instanceof Serial serial) {
      return " s='1'><v>" + serial.days() + "</v>";
    }
    return value instanceof Number
        ? "><v>" + value + "</v>"
        : " t='inlineStr'><is><t>" + value + "</t></is>";
  }

  private static void put(ZipOutputStream zip, String name, String xml) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(xml.getBytes(UTF_8));
  }
}
