package headroom.server.access;

/** What a caller asks to do with a resource type. */
public enum Action {
  CREATE,
  READ,
  UPDATE,
  DELETE,
  SEARCH,
  /** The history of a whole type; that of one resource is a {@link #READ}. */
  HISTORY
}
