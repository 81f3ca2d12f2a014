package io.krigestream.cli;

import io.krigestream.kafka.EmbeddedBroker;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "broker",
    description = "Runs only a Kafka broker, on 127.0.0.1, for local instances to share.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class BrokerCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      converter = Port.class,
      description = "The port (default: ${DEFAULT-VALUE}).")
  private int port = 9092;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where its data go (default: ${DEFAULT-VALUE}).")
  private Path directory = Path.of("krigestream-data", "broker");

  @Override
  public void run() {
    CompletableFuture<Void> stop = Signals.stopRequest();
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, port, "--port")) {
      spec.commandLine().getErr().println("Kafka is listening on " + broker.bootstrapServers());
      stop.join();
    }
  }
}
