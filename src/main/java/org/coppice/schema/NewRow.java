package org.coppice.schema;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** A row of a result table as it is written. A cell that is not set is "not available". */
public final class NewRow<S> {
  private final IdentityHashMap<Field<S>, Integer> places;
  private final @Nullable Object[] cells;

  NewRow(IdentityHashMap<Field<S>, Integer> places) {
    this.places = places;
    cells = new Object[places.size()];
  }

  /** Null is "not available". */
  public NewRow<S> set(Field.Text<S> column, @Nullable String value) {
    return put(column, value);
  }

  /** A number that is not finite is "not available". */
  public NewRow<S> set(Field.Real<S> column, double value) {
    return put(column, value);
  }

  public NewRow<S> set(Field.Whole<S> column, long value) {
    return put(column, value);
  }

  public NewRow<S> set(Field.Flag<S> column, boolean value) {
    return put(column, value);
  }

  private NewRow<S> put(Field<S> column, @Nullable Object value) {
    Integer place = places.get(column);
    if (place != null) {
      cells[place] = value;
    }
    return this;
  }

  @Nullable Object[] cells() {
    return cells;
  }
}
