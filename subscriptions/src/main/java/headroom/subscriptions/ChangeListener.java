package headroom.subscriptions;

/** Hears every write to the {@link Store}, inside the write's transaction. */
@FunctionalInterface
public interface ChangeListener {
  void changed(ResourceChange change);
}
