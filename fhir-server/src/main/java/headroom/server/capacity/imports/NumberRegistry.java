package headroom.server.capacity.imports;

import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.ColumnMapping.Field;
import headroom.terminology.Canonical;
import headroom.terminology.Systems;
import java.util.Optional;

/** The registries whose numbers identify a facility, in the order in which they name a new one. */
enum NumberRegistry {
  CCN(Systems.CCN, 6, Field.of("ccn", "CMS certification number", "CMS CCN")),
  NHSN(Systems.NHSN, 0, Field.of("nhsn", "NHSN id", "NHSN org id", "org id")),
  NPI(Systems.NPI, 0, Field.of("npi")),
  HIFLD(Canonical.of("sid", "hifld"), 10, Field.of("hifld"));

  private final String system;
  private final int width;

  @SuppressWarnings("ImmutableEnumChecker") // A Field holds an unmodifiable list.
  private final Field field;

  NumberRegistry(String system, int width, Field field) {
    this.system = system;
    this.width = width;
    this.field = field;
  }

  String system() {
    return system;
  }

  Field field() {
    return field;
  }

  /** The number in a cell, with the leading zeros that a spreadsheet drops. */
  Optional<String> read(Cell cell) {
    return cell.known()
        .map(
            text -> {
              String number = text.replaceFirst("^(\\d+)\\.0$", "$1");
              if (!number.matches("[A-Za-z0-9-]{1,40}")) {
                throw cell.error(
                    cell.quoted()
                        + " is no "
                        + name()
                        + " number: format the column as text and enter it in full");
              }
              return padded(number);
            });
  }

  String padded(String number) {
    return "0".repeat(number.matches("\\d+") ? Math.max(0, width - number.length()) : 0) + number;
  }
}
