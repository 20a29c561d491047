package headroom.rules.engine;

/**
 * A stored thing that a turn may change in place. Its fields hold only immutable values, so a
 * shallow copy is a full one. Field names are the stored format: add to them, never rename.
 */
abstract class Entry implements Cloneable {
  String id = "";

  Entry copy() {
    try {
      return (Entry) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
