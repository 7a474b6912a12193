package org.coppice.base;

/**
 * The exception for a run that cannot finish for a known reason, such as a fit that does not
 * converge.
 */
public final class RunFailed extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  public RunFailed(String message) {
    super(message);
  }

  public RunFailed(String message, Throwable cause) {
    super(message, cause);
  }
}
