package org.coppice.bench;

/**
 * One benchmark. {@code submit/benchmark DATA some-name} runs the class {@code SomeNameBenchmark}.
 */
interface Benchmark {
  void run(Bench bench) throws Exception;
}
