package headroom.server.ops.backup;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.cli.Headroom;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One run of the {@code headroom} command. */
record CommandResult(int exit, String out, String errors) {
  static CommandResult of(Object... arguments) {
    var out = new StringWriter();
    var errors = new StringWriter();
    int exit =
        Headroom.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(errors, true))
            .execute(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new CommandResult(exit, out.toString(), errors.toString());
  }

  /** What a successful run printed. */
  String ok() {
    assertThat(exit).as(errors).isZero();
    return out;
  }

  /** The one line of a failed run. */
  String refusal() {
    assertThat(exit).as(out).isEqualTo(1);
    assertThat(errors).hasLineCount(1);
    return errors;
  }
}
