package org.coppice.command.prepare;

import org.coppice.base.Numbers;
import org.coppice.census.Census;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.space.Community;

/** The prepare command: the census as every other command reads it. */
public final class PrepareJob implements Job {
  @Override
  public void run(Run run) {
    Census prepared = run.eachForest((forest, group) -> group.say(describe(forest.community())));
    run.results().tables().put(prepared.trees().name(), prepared.trees());
    long rejected = prepared.rejected().values().stream().mapToLong(rows -> rows).sum();
    long most = run.settings().whole("output.single_file_rows");
    run.say(
        "Rows read: "
            + Numbers.count(prepared.rows())
            + " = "
            + Numbers.count(prepared.rows() - rejected)
            + (prepared.rows() - rejected > most ? " in trees/ + " : " in trees.csv + ")
            + Numbers.count(rejected)
            + (rejected > most ? " in rejects/." : " in rejects.csv."));
  }

  private static String describe(Community community) {
    int plots = community.plots().size();
    return Numbers.count(community.trees())
        + " trees of "
        + Numbers.count(community.speciesCount())
        + " species in "
        + (plots > 1 ? plots + " plots" : community.plots().get(0).window().bounds())
        + ", an area of "
        + Numbers.brief(community.area())
        + "."
        + (community.covariates().isEmpty()
            ? ""
            : " Covariates: " + String.join(", ", community.covariates()) + ".");
  }
}
