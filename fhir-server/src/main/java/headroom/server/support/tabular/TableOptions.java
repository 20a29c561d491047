package headroom.server.support.tabular;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of every command that reads a table. */
public final class TableOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The file's encoding, such as windows-1250, if it is not Unicode or Western.")
  @Nullable Charset encoding;

  @Option(
      names = "--date-order",
      paramLabel = "mdy|dmy",
      converter = Order.class,
      description = "How to read 01/02/2027 if no other date in the file settles it.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet to read, if several hold such a table.")
  @Nullable String sheet;

  public Table.Options options() {
    return new Table.Options(encoding, dateOrder, sheet);
  }

  static final class Order implements ITypeConverter<DateOrder> {
    @Override
    public DateOrder convert(String text) {
      return DateOrder.of(text).orElseThrow(() -> new TypeConversionException("use mdy or dmy"));
    }
  }
}
