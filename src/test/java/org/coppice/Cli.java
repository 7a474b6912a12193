package org.coppice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import org.coppice.cli.Main;
import org.coppice.storage.Storage;
import org.coppice.table.Sheet;

/** A command line that was run in this JVM. */
public record Cli(int status, String out, String err) {
  /** Runs the command. Each argument is taken as its text. */
  public static Cli run(Object... arguments) {
    TestSpark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new),
            new PrintWriter(out),
            new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  public static Cli ok(Object... arguments) {
    Cli run = run(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Runs a command that must be refused as bad input, and gives its message. */
  public static String refused(Object... arguments) {
    Cli run = run(arguments);
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).doesNotContain("\tat ");
    return run.err();
  }

  public static Sheet table(Path file) {
    return Sheet.read(Storage.standard(), file.toString());
  }
}
