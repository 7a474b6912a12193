package org.coppice.simd;

/**
 * Run-time detection of the Vector API. Nothing else names the class that uses it, so the jar loads
 * on a JVM without the module.
 *
 * <p>With {@code --add-modules} a JVM prints a warning about incubator modules that no option turns
 * off. So {@code conf/jvm.options} opens the JDK's module loader instead, and the module is added
 * here, when it is first needed.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  static final BatchKernels KERNELS = load();

  private VectorModule() {}

  private static BatchKernels load() {
    try {
      if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, NAME);
      }
      return (BatchKernels)
          Class.forName(VectorModule.class.getPackageName() + ".VectorApiKernels")
              .getDeclaredMethod("ifFaster")
              .invoke(null);
    } catch (ReflectiveOperationException | LinkageError | SecurityException unavailable) {
      return BatchKernels.plain();
    }
  }
}
