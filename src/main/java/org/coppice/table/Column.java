package org.coppice.table;

import java.io.Serializable;

/** A column of a result table. */
public record Column(String name, Column.Type type) implements Serializable {
  /** What a column holds. Null, and a number that is not finite, are "not available". */
  public enum Type {
    TEXT,
    /** Written to 10 significant digits. */
    NUMBER,
    /** Written so that it reads back to the last bit. */
    EXACT,
    WHOLE,
    FLAG
  }

  public static Column text(String name) {
    return new Column(name, Type.TEXT);
  }

  public static Column number(String name) {
    return new Column(name, Type.NUMBER);
  }

  public static Column exact(String name) {
    return new Column(name, Type.EXACT);
  }

  public static Column whole(String name) {
    return new Column(name, Type.WHOLE);
  }

  public static Column flag(String name) {
    return new Column(name, Type.FLAG);
  }
}
