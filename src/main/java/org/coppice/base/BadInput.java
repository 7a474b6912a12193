package org.coppice.base;

/**
 * The exception for input or settings that cannot be used. The message gives the place, the cause
 * and the cure.
 */
public final class BadInput extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadInput(String message) {
    super(message);
  }

  public BadInput(String message, Throwable cause) {
    super(message, cause);
  }
}
