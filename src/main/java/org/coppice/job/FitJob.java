package org.coppice.job;

import org.coppice.gibbs.ModelSpec;
import org.coppice.settings.Settings;
import org.coppice.space.Buffer;
import org.coppice.space.Tile;

/** The fit command. */
final class FitJob implements Job {
  private final ModelSettings model;

  FitJob(Settings settings) {
    model = new ModelSettings(settings);
  }

  @Override
  public void run(Run run) {
    ModelSpec spec = model.load(run);
    run.eachForest(
        forest ->
            run.say(
                spec.on(forest.community(), run.progress()).terms().size()
                    + " terms in "
                    + forest.map(Buffer.of(0), Tile::plot).size()
                    + " tiles"));
  }
}
