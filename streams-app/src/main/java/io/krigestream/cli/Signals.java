package io.krigestream.cli;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Turns Ctrl-C and SIGTERM into a request to stop, so that a clean stop can exit with status 0. */
final class Signals {
  private Signals() {}

  /** Completes at the first signal. A second one ends the process at once. */
  static CompletableFuture<Void> stopRequest() {
    CompletableFuture<Void> stop = new CompletableFuture<>();
    try {
      // Every JDK exports these classes, but javac warns of them in a way that cannot be silenced.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object onSignal =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(),
              new Class<?>[] {handler},
              (proxy, method, arguments) -> {
                if (!stop.complete(null)) {
                  Runtime.getRuntime().halt(1);
                }
                return null;
              });
      for (String name : List.of("INT", "TERM")) {
        Object named = signal.getConstructor(String.class).newInstance(name);
        signal.getMethod("handle", signal, handler).invoke(null, named, onSignal);
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this Java runtime lacks the module jdk.unsupported", e);
    }
    return stop;
  }
}
