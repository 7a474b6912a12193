package org.coppice.schema;

import org.coppice.table.Column;

/**
 * A typed column of a result table. Its class says which values it takes.
 *
 * @param <S> the class that declares the table, so that a column fits no other table's rows
 */
public sealed interface Field<S> {
  /** Its name and type in a file. */
  Column column();

  default String name() {
    return column().name();
  }

  /** A column of numbers, whole or not. */
  sealed interface Numeric<S> extends Field<S> {}

  /** A column of text. */
  record Text<S>(Column column) implements Field<S> {}

  /** A column of real numbers. */
  record Real<S>(Column column) implements Numeric<S> {}

  /** A column of whole numbers. */
  record Whole<S>(Column column) implements Numeric<S> {}

  /** A column of true and false. */
  record Flag<S>(Column column) implements Field<S> {}

  /** A column of text that the user names, such as that of {@code by}. */
  static <S> Text<S> textKey(String name) {
    return new Text<>(Column.text(name));
  }

  /** A column of numbers that the user names, such as a searched setting. */
  static <S> Real<S> numberKey(String name) {
    return new Real<>(Column.number(name));
  }
}
