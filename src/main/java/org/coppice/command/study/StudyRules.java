package org.coppice.command.study;

import java.util.List;
import java.util.Objects;
import org.coppice.command.fit.CallStage;
import org.coppice.command.fit.FitSettings;
import org.coppice.command.search.SearchSettings;
import org.coppice.command.test.PairTestSettings;
import org.coppice.run.GroupRun;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.study.CallExaminer;
import org.coppice.study.Examiner;
import org.coppice.study.FitExaminer;
import org.coppice.study.PairTestExaminer;
import org.jspecify.annotations.Nullable;

/** The analyses that {@code study.rules} names, with their settings checked. */
final class StudyRules {
  /** The words of {@code study.rules}. */
  enum Name {
    FIT,
    SEARCH,
    TEST,
    CALLS
  }

  private final List<Name> names;
  private final FitSettings fit;
  private final @Nullable SearchSettings search;
  private final PairTestSettings test;
  private final CallStage calls;

  StudyRules(Settings settings) {
    names = settings.choices("study.rules", Name.class).stream().distinct().toList();
    if (names.isEmpty()) {
      throw settings.bad("study.rules", "Give at least one rule, such as fit.");
    }
    fit = new FitSettings(settings);
    search = names.contains(Name.SEARCH) ? new SearchSettings(settings) : null;
    test = new PairTestSettings(settings);
    calls = new CallStage(settings);
  }

  List<Examiner> load(Run run, GroupRun whole) {
    return names.stream().map(name -> examiner(name, run, whole)).toList();
  }

  private Examiner examiner(Name name, Run run, GroupRun whole) {
    return switch (name) {
      case SEARCH -> Objects.requireNonNull(search).examiner(run);
      case TEST -> new PairTestExaminer(test.forStudy(whole));
      case CALLS -> new CallExaminer(fit.load(run).model(), calls.options());
      case FIT -> new FitExaminer(fit.inference(run));
    };
  }
}
