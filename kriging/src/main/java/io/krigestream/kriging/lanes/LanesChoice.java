package io.krigestream.kriging.lanes;

import java.lang.reflect.InvocationTargetException;
import org.slf4j.LoggerFactory;

/** Chooses the implementation of {@link Lanes}, once, and logs why if it is the plain one. */
final class LanesChoice {
  private static final String MODULE = "jdk.incubator.vector";

  static final Lanes BEST = choose();

  private LanesChoice() {}

  private static Lanes choose() {
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("emulated-client") || mode.contains("interpreted mode")) {
      return plainBecause("the optimising compiler is turned off");
    }
    if (ModuleLayer.boot().findModule(MODULE).isEmpty() && !loadModule()) {
      return plainBecause("Java was started without --add-modules=" + MODULE);
    }
    try {
      return Class.forName("io.krigestream.kriging.vector.VectorLanes")
          .asSubclass(Lanes.class)
          .getConstructor()
          .newInstance();
    } catch (InvocationTargetException refusal) {
      return plainBecause(String.valueOf(refusal.getCause()));
    } catch (ReflectiveOperationException | LinkageError problem) {
      return plainBecause(problem.toString());
    }
  }

  /**
   * Adds the vector module to the running JVM, as the JVM itself adds those of its agents. Naming
   * it on the command line would print a warning and slow the start, and in a layer with a class
   * loader of our own it would not be compiled to vector instructions. The jar's manifest allows
   * the call.
   */
  private static boolean loadModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException notAllowedOrAbsent) {
      return false;
    }
  }

  private static Lanes plainBecause(String reason) {
    LoggerFactory.getLogger(Lanes.class)
        .warn("Kriging runs slower, without vector instructions: {}", reason);
    return Lanes.plain();
  }
}
