package headroom.server.support.tabular;

import static headroom.server.support.tabular.Workbooks.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
  private static final String EXCEL = "<calcPr calcId='191029'/>";
  private static final String ON_OPENING = "<calcPr fullCalcOnLoad='1'/>";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<c t='s'><v>0</v></c>|Kent Hospital",
        "<c t='d'><v>2027-01-12T07:59:59.99999976000000000</v></c>|2027-01-12T08:00:00",
        "<c t='d'><v>08:00:00</v></c>|08:00:00",
        "<c t='d'><v>2027-01-12</v></c>|2027-01-12",
        "<c t='d'><v>2027-01-12T08:00:00Z</v></c>|2027-01-12T08:00:00Z",
        "<c t='b'><v>1</v></c>|true",
        "<c><v>1.2E3</v></c>|1200",
        "<c s='1'><v>-999</v></c>|-999",
        "<c s='2'><v>0.85</v></c>|85%",
        "<c s='3'><v>85</v></c>|85%",
        "<c s='77'><v>4</v></c>|4",
        "<c t='e'><f>NA()</f><v>#N/A</v></c>|#N/A",
        "<c t='str'><f>T(1)</f><v/></c>|``",
        "<c><f>1-1</f><v>0</v></c>|0"
      })
  void everyKindOfCellIsRead(String xml, String text) {
    assertThat(cell(EXCEL, xml).text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        EXCEL + "|<c><f>2-1</f></c>",
        EXCEL + "|<c><f>2-1</f><v/></c>",
        ON_OPENING + "|<c><f t='shared' si='0'/><v>0</v></c>",
        ON_OPENING + "|<c t='str'><f>2-1</f><v/></c>",
        "``|<c><f>2-1</f><v>0.0</v></c>",
        "<calcPr calcMode='manual' calcCompleted='0'/>|<c><f>2-1</f><v>7</v></c>"
      })
  void aFormulaWithNoResultIsNeitherZeroNorBlank(String workbook, String xml) {
    assertThatThrownBy(() -> cell(workbook, xml).count())
        .hasMessageContainingAll("row 2, column v", "not been calculated", "save");
  }

  @Test
  void aZeroBesideOtherResultsWasCalculated() {
    Table table =
        table(
            "",
            "<sheetData>"
                + row("a", "v")
                + row("<c><f>2-1</f><v>1</v></c>", "<c><f>1-1</f><v>0</v></c>")
                + "</sheetData>");
    assertThat(table.rows().get(0).cell("v").count()).contains(0);
  }

  @Test
  void aPercentageIsNoCount() {
    assertThatThrownBy(() -> cell(EXCEL, "<c s='2'><v>1</v></c>").count())
        .hasMessageContaining("\"100%\" is a percentage");
  }

  @Test
  void aMergedLabelHoldsForEachRowButAMergedCountForOne() {
    Table table =
        table(
            EXCEL,
            "<sheetData>"
                + row("a", "v", "w")
                + row("x", 5)
                + row("", "", 1)
                + row("y", 7)
                + row("")
                + "</sheetData>"
                + merges("A2:A3", "B2:B3", "B4:C4", "A4:A5"));
    assertThat(table.rows()).map(row -> row.cell("a").text()).containsExactly("x", "x", "y");
    assertThatThrownBy(() -> table.rows().get(1).cell("v").count())
        .hasMessageContaining("counted twice");
    assertThatThrownBy(() -> table.rows().get(2).cell("w").count())
        .hasMessageContaining("counted twice");
  }

  @Test
  void aHeadingOverSeveralColumnsIsPartOfEach() {
    byte[] bytes =
        Workbooks.raw(
            EXCEL,
            "<sheetData>"
                + row("Census")
                + row("Site", "ICU beds")
                + row("", "Occupied", "Available")
                + row("x", 8, 2)
                + "</sheetData>"
                + merges("A1:C1", "A2:A3", "B2:C2"),
            "");
    Table table =
        Table.read(
            bytes,
            Table.Options.NONE,
            "a site and ICU beds",
            header ->
                header.has("site")
                    && header.names().stream().anyMatch(name -> name.startsWith("ICU")));
    assertThat(table.header().names())
        .containsExactly("Site", "ICU beds Occupied", "ICU beds Available");
    assertThat(table.rows()).map(row -> row.cell("ICU beds available").text()).containsExactly("2");
  }

  @Test
  void aColumnUnderAHeadingOfPercentagesIsOne() {
    Table table =
        table(
            EXCEL,
            "<sheetData>"
                + row("", "Counts", "", "Percent")
                + row("a", "v", "w", "v", "w")
                + row("x", 1, 2, 10, 20)
                + "</sheetData>"
                + merges("B1:C1", "D1:E1"));
    assertThat(table.header().names()).containsExactly("a", "v", "w", "Percent v", "Percent w");
  }

  @Test
  void whatIsHiddenIsReadWithANote() {
    Table table =
        table(
            EXCEL,
            "<cols><col min='2' max='2' hidden='1'/></cols><sheetData>"
                + row("a", "v")
                + row("x", 1).replace("<row>", "<row hidden='true'>")
                + row("y", 2)
                + "</sheetData>");
    assertThat(table.rows()).hasSize(2);
    assertThat(table.notes())
        .containsExactly(
            "hidden in the sheet, but read like the others: row 2",
            "hidden columns, read like the others: v");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<c t='s'><v>9</v></c>",
        "<c r='ZZZZZZZZ2'><v>1</v></c>",
        "<c><v>&secret;</v></c>"
      })
  void aBrokenSheetIsRefused(String xml) {
    assertThatThrownBy(() -> cell(EXCEL, xml))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining("damaged");
  }

  private static String merges(String... ranges) {
    return Arrays.stream(ranges)
        .map(range -> "<mergeCell ref='" + range + "'/>")
        .collect(Collectors.joining("", "<mergeCells>", "</mergeCells>"));
  }

  private static Cell cell(String workbook, String xml) {
    return table(workbook, "<sheetData>" + row("a", "v") + row("x", xml) + "</sheetData>")
        .rows()
        .get(0)
        .cell("v");
  }

  private static Table table(String workbook, String sheet) {
    String strings =
        "<x:si><x:r><x:t>Kent_x000A_</x:t></x:r><x:r><x:t>Hospital</x:t></x:r><x:rPh><x:t>kento</x:t></x:rPh></x:si>";
    return Table.read(Workbooks.raw(workbook, sheet, strings), Table.Options.NONE, "a");
  }
}
