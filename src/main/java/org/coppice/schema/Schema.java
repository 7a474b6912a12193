package org.coppice.schema;

import java.util.ArrayList;
import java.util.List;
import org.coppice.table.Column;

/**
 * The schema of a result table: its name, and its columns in the order of their declaration. Use
 * {@link #builder} to write the table.
 *
 * @param <S> the class that declares the table
 */
public final class Schema<S> {
  private final String name;
  private final List<Field<S>> fields;

  Schema(String name) {
    this(name, new ArrayList<>());
  }

  private Schema(String name, List<Field<S>> fields) {
    this.name = name;
    this.fields = fields;
  }

  /** The table's file in a run's folder, without its ending. */
  public String name() {
    return name;
  }

  public List<Field<S>> fields() {
    return List.copyOf(fields);
  }

  /** An empty table with all the columns. */
  public TableBuilder<S> builder() {
    return new TableBuilder<>(name, fields());
  }

  /** Another table with the same columns. */
  Schema<S> named(String other) {
    return new Schema<>(other, fields);
  }

  Field.Text<S> text(String column) {
    return declare(new Field.Text<>(Column.text(column)));
  }

  /** Written to 10 significant digits. */
  Field.Real<S> number(String column) {
    return declare(new Field.Real<>(Column.number(column)));
  }

  /** Written so that it reads back to the last bit. */
  Field.Real<S> exact(String column) {
    return declare(new Field.Real<>(Column.exact(column)));
  }

  Field.Whole<S> whole(String column) {
    return declare(new Field.Whole<>(Column.whole(column)));
  }

  Field.Flag<S> flag(String column) {
    return declare(new Field.Flag<>(Column.flag(column)));
  }

  private <F extends Field<S>> F declare(F field) {
    fields.add(field);
    return field;
  }
}
