package org.coppice.job;

import java.util.Arrays;
import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Spelling;
import org.coppice.settings.Settings;

/** The commands. */
public enum Command {
  FIT(Takes.CENSUS, "Fit the Gibbs model: which species attract or repel which.");

  /** What a command takes as its input. */
  public enum Takes {
    CENSUS,
    NOTHING,
    CENSUS_OR_NOTHING,
    FOLDER,
    FOLDER_OR_NOTHING,
    LIST
  }

  private final Takes takes;
  private final String description;

  Command(Takes takes, String description) {
    this.takes = takes;
    this.description = description;
  }

  public static Command named(String word) {
    List<String> words = Arrays.stream(values()).map(Spelling::of).toList();
    if (!words.contains(word)) {
      throw new BadInput(
          "There is no command " + word + ". Did you mean " + Spelling.nearest(word, words) + "?");
    }
    return values()[words.indexOf(word)];
  }

  public Takes takes() {
    return takes;
  }

  public String description() {
    return description;
  }

  /** The job, with its settings checked. A switch, so that --help loads none of the jobs. */
  public Job job(Settings settings) {
    return switch (this) {
      case FIT -> new FitJob(settings);
    };
  }
}
