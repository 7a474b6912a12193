package org.coppice.census.judge;

import java.util.ArrayList;
import java.util.List;
import org.coppice.base.Progress;

/** The notes and warnings about a choice of columns, held until the choice has been printed. */
public final class Remarks {
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  void note(String message) {
    notes.add(message);
  }

  void warn(String message) {
    warnings.add(message);
  }

  public void tell(Progress progress) {
    notes.forEach(progress::note);
    warnings.forEach(progress::warn);
  }
}
