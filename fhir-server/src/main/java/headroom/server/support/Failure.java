package headroom.server.support;

/** A reason to stop a command that its user can act on. It is shown as one line, with no trace. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Failure(String line) {
    super(line);
  }

  public Failure(String line, Throwable cause) {
    super(line, cause);
  }
}
