package headroom.server.access;

/** What a caller asks to do with a resource type. */
public enum Action {
  CREATE('c'),
  READ('r'),
  UPDATE('u'),
  DELETE('d'),
  SEARCH('s'),
  /** The history of a whole type; that of one resource is a {@link #READ}. */
  HISTORY('s');

  /** The letter that it needs in a SMART scope. */
  final char letter;

  Action(char letter) {
    this.letter = letter;
  }

  boolean writes() {
    return this == CREATE || this == UPDATE || this == DELETE;
  }
}
