package org.coppice.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.coppice.gibbs.Shape;
import org.junit.jupiter.api.Test;

class BatchKernelsTest {
  /** Prints which kernels this JVM gets. */
  public static void main(String[] arguments) {
    System.out.print(BatchKernels.fastest().name());
  }

  private static String printed(String... options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), BatchKernelsTest.class.getName()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  @Test
  void aJvmWithoutTheModuleOrTheOptimiserGetsThePlainKernels() throws Exception {
    assertThat(printed()).isEqualTo("plain");
    assertThat(printed("@conf/jvm.options", "-XX:TieredStopAtLevel=1")).isEqualTo("plain");
  }

  @Test
  void theLaunchersOptionsGiveTheVectorKernelsAndPrintNothing() throws Exception {
    assumeTrue(
        getClass().getResource("VectorApiKernels.class") != null,
        "src/main/vector is not compiled");
    assertThat(printed("@conf/jvm.options")).isEqualTo("vector");
  }

  @Test
  void exp2IsThePowerOfTwoAndTheSameOnAllKernels() {
    double[] x = new Random(1).doubles(4000, 0, 65).toArray();
    x[0] = 0;
    x[1] = 66;
    x[2] = Double.POSITIVE_INFINITY;
    double[] plain = x.clone();
    double[] fastest = x.clone();
    BatchKernels.plain().exp2(plain, x.length);
    BatchKernels.fastest().exp2(fastest, x.length);
    assertThat(fastest).isEqualTo(plain).startsWith(1, 0, 0);
    for (int i = 3; i < x.length; i++) {
      double power = StrictMath.pow(2, -x[i]);
      assertThat(plain[i]).isCloseTo(power, within(2 * Math.ulp(power)));
    }
  }

  @Test
  void everyShapeGivesTheSameForABatchAsForOneGap() throws ReflectiveOperationException {
    double[] gaps = new Random(2).doubles(200).map(u -> 300 * Math.pow(u, 4)).toArray();
    gaps[0] = Double.POSITIVE_INFINITY;
    gaps[1] = 0;
    for (Class<?> type : Shape.class.getPermittedSubclasses()) {
      Shape shape = (Shape) type.getConstructor().newInstance();
      double[] values = gaps.clone();
      shape.atAll(values, values.length, 3, BatchKernels.fastest());
      assertThat(values[0]).as(shape.word()).isZero();
      for (int i = 1; i < gaps.length; i++) {
        assertThat(values[i]).as(shape.word()).isCloseTo(shape.at(gaps[i], 3), within(1e-15));
      }
    }
  }
}
