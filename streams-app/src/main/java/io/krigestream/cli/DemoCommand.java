package io.krigestream.cli;

import io.krigestream.demo.Demo;
import io.krigestream.demo.DemoFiles;
import io.krigestream.settings.Config;
import io.krigestream.settings.ConfigException;
import io.krigestream.topology.Service;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description =
        "Replays German PM10, and temperatures in Brittany with two injected faults, through an"
            + " embedded broker and the service.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      converter = Port.class,
      description = "The dashboard's port (default: ${DEFAULT-VALUE}).")
  private int httpPort = 8080;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      converter = Port.class,
      description = "The broker's port (default: ${DEFAULT-VALUE}).")
  private int kafkaPort = 9092;

  @Option(
      names = "--speed",
      paramLabel = "X",
      converter = Speed.class,
      description =
          "Replay PM10 at X times real time (default: 43200, a day every two seconds). Brittany"
              + " passes an hour for each such day.")
  private double speed = 43_200;

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    CompletableFuture<Void> stop = Signals.stopRequest();
    try (DemoFiles files = new DemoFiles()) {
      Config config = files.config(httpPort, kafkaPort);
      try (Service service = start(config);
          Demo demo = new Demo(config, service, out)) {
        while (!service.ready() && service.live() && !stop.isDone()) {
          Thread.sleep(100);
        }
        RunCommand.announce(config, service, out);
        demo.start(files.recordings(), speed);
        return RunCommand.await(service, stop, spec.commandLine().getErr());
      }
    }
  }

  /** The demo's user has flags to change, and no file. */
  private static Service start(Config config) {
    try {
      return new Service(config);
    } catch (ConfigException e) {
      String message = String.valueOf(e.getMessage());
      throw new ConfigException(
          message
              .replace("embedded.port", "--kafka-port")
              .replaceAll("http\\.(port|host).*", "--http-port"),
          e);
    }
  }
}
