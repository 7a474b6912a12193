package org.coppice.job;

import java.util.List;
import org.coppice.settings.Settings;
import org.coppice.study.Examiner;
import org.coppice.study.FitExaminer;

/** The analyses that {@code study.rules} names, with their settings checked. */
final class StudyRules {
  /** The words of {@code study.rules}. */
  enum Name {
    FIT
  }

  private final List<Name> names;
  private final FitSettings fit;

  StudyRules(Settings settings) {
    names = settings.choices("study.rules", Name.class).stream().distinct().toList();
    if (names.isEmpty()) {
      throw settings.bad("study.rules", "Give at least one rule, such as fit.");
    }
    fit = new FitSettings(settings);
  }

  List<Examiner> load(Run run) {
    return names.stream().map(name -> examiner(name, run)).toList();
  }

  private Examiner examiner(Name name, Run run) {
    return switch (name) {
      case FIT -> new FitExaminer(fit.inference(run));
    };
  }
}
