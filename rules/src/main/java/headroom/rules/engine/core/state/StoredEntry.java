package headroom.rules.engine.core.state;

/**
 * A stored thing that a turn may change in place. Its fields hold only immutable values, so a
 * shallow copy is a full one. Field names are the stored format: add to them, never rename.
 */
public abstract class StoredEntry implements Cloneable {
  public String id = "";

  public StoredEntry copy() {
    try {
      return (StoredEntry) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
