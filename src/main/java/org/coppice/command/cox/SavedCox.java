package org.coppice.command.cox;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.coppice.command.fit.SavedFit;
import org.coppice.cox.CoxModel;
import org.coppice.gibbs.FittedModel;
import org.coppice.results.CoxFile;
import org.coppice.results.ModelFile;
import org.coppice.results.ResultFolder;
import org.coppice.run.GroupRun;
import org.coppice.run.Run;
import org.coppice.table.Grouping;

/** The model in a folder of the cox command. It needs none of the files that were fitted. */
public final class SavedCox {
  private static final String TREND = "model/intensity.json";
  private static final String NOISE = "model/cox.json";

  private SavedCox() {}

  /** Adds the model to the run's results. With {@code by}, call it once for each value. */
  static void write(GroupRun run, CoxModel model) {
    run.file(TREND, out -> ModelFile.write(model.trend(), out));
    run.file(NOISE, out -> CoxFile.write(model.noise(), out));
  }

  /** Whether the run was pointed at a folder of the cox command. */
  public static boolean isInput(Run run) {
    return SavedFit.folder(run).record().path("command").asText().equals("cox");
  }

  /** Works on each model of the run's input folder. Results get its {@code by} column. */
  public static void each(Run run, BiConsumer<CoxModel, GroupRun> analysis) {
    ResultFolder folder = SavedFit.folder(run);
    Map<String, CoxModel> models = new LinkedHashMap<>();
    SavedFit.groups(folder)
        .forEach(
            (key, path) -> {
              FittedModel trend = ModelFile.read(run.storage(), path + "/" + TREND);
              models.put(
                  key,
                  new CoxModel(
                      trend,
                      CoxFile.read(
                          run.storage(), path + "/" + NOISE, trend.community().speciesCount())));
            });
    run.eachGroup(Grouping.of(folder.settings()), models, cox -> cox.trend().community(), analysis);
  }
}
