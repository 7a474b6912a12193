package org.coppice.gibbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ShapeTest {
  @Test
  void everyShapeIsRegisteredUnderItsOwnWord() throws ReflectiveOperationException {
    for (Class<?> type : Shape.class.getPermittedSubclasses()) {
      Shape shape = (Shape) type.getConstructor().newInstance();
      assertThat(Potential.shapeNamed(shape.word())).isEqualTo(shape);
    }
  }

  @Test
  void theWordsOfStoredModelsKeepTheirShapes() {
    assertThat(
            Stream.of("flat", "linear", "exponential", "gaussian", "bump", "square_bump", "tanh")
                .map(Potential::shapeNamed))
        .containsExactly(
            new Shape.Flat(),
            new Shape.Linear(),
            new Shape.Exponential(),
            new Shape.Gaussian(),
            new Shape.Bump(),
            new Shape.SquareBump(),
            new Shape.Tanh());
  }

  @Test
  void potentialsAreTitledAsInFlintsTable() {
    assertThat(Arrays.stream(Potential.ShortRange.values()).map(range -> range.of(1).title(false)))
        .startsWith("step", "linear", "exponential", "square exponential", "bump", "square bump");
    assertThat(
            Arrays.stream(Potential.MediumRange.values()).map(range -> range.of(1, 2).title(true)))
        .startsWith(
            "Geyer",
            "linear",
            "exponential",
            "normal",
            "bump",
            "square bump",
            "half-exponential",
            "half-normal",
            "tanh");
  }
}
