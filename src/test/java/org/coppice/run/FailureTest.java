package org.coppice.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.coppice.base.BadInput;
import org.junit.jupiter.api.Test;

class FailureTest {
  @Test
  void theCauseIsFoundInsideWhatWrapsIt() {
    assertThat(Failure.of(new RuntimeException("Job aborted", new BadInput("x is empty"))))
        .isEqualTo(new Failure("x is empty", true, true));
    assertThat(Failure.of(new RuntimeException("Job aborted", new OutOfMemoryError())).message())
        .contains("out of memory", "COPPICE_MEMORY");
    assertThat(Failure.of(new RuntimeException(new ArithmeticException("first\nsecond"))))
        .isEqualTo(
            new Failure(
                "The run stopped on an unexpected java.lang.ArithmeticException: first",
                false,
                false));
  }
}
