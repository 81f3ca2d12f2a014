package io.krigestream.benchmarks.cluster;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.cli.Main;
import io.krigestream.config.ConfigFile;
import io.krigestream.kafka.Clients;
import io.krigestream.kafka.TopicReader;
import io.krigestream.kafka.Topics;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A broker process and the instances of one application. Closing it kills them all. */
public final class Cluster implements AutoCloseable {
  private final @Nullable Build build;
  private final Path directory;
  private final String settings;
  private final List<Child> children = new ArrayList<>();
  private final Config config;
  private Child broker;
  private String address = "127.0.0.1:0";

  /**
   * Starts a broker, and creates the topics.
   *
   * @param build whose launcher starts the broker and the instances, or null for this class path
   * @param settings the configuration but for {@code kafka}, {@code dataDir} and {@code http}
   */
  private Cluster(@Nullable Build build, Path directory, String settings) {
    this.build = build;
    this.directory = directory;
    this.settings = settings;
    broker = launchBroker();
    boolean started = false;
    try {
      address = broker.awaitLine("listening on ");
      config = ConfigFile.load(configFile("client"));
      // Another version's service is left to create its topics as it sees fit.
      if (build == null || build.home().equals(Benchmarks.home())) {
        try (Admin admin = clients().connect()) {
          new Topics(config).ensure(admin);
        }
      }
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  /** What to do with a cluster. */
  public interface Trial<T> {
    T run(Cluster cluster) throws IOException;
  }

  /** Runs a trial in a temporary directory, which stays for its logs only if the trial fails. */
  public static <T> T with(String settings, Trial<T> trial) throws IOException {
    return with(null, settings, trial);
  }

  /** The same with a build's launcher, as a user would start the processes. */
  public static <T> T with(@Nullable Build build, String settings, Trial<T> trial)
      throws IOException {
    Path directory = Files.createTempDirectory("krigestream-cluster");
    T result;
    try (Cluster cluster = new Cluster(build, directory, settings)) {
      result = trial.run(cluster);
    } catch (RuntimeException e) {
      throw new IllegalStateException(e.getMessage() + "; the logs are in " + directory, e);
    }
    Utils.delete(directory.toFile());
    return result;
  }

  public Path directory() {
    return directory;
  }

  public Config config() {
    return config;
  }

  public Clients clients() {
    return Clients.of(config);
  }

  public String topic(Topic topic) {
    return new Topics(config).name(topic);
  }

  public TopicReader reader(Topic topic) {
    return new TopicReader(clients(), List.of(topic(topic)));
  }

  public Child broker() {
    return broker;
  }

  public void restartBroker() {
    broker = launchBroker();
    broker.awaitLine("listening on ");
  }

  /** Starts an instance, on the data directory of any earlier one of that name. */
  public Instance start(String name, String... options) {
    return start(name, List.of(), List.of(options));
  }

  public Instance start(String name, List<String> prefix, List<String> options) {
    long startedAt = System.currentTimeMillis();
    Child child =
        launch(name, prefix, options, Main.class, "run", "--config", configFile(name).toString());
    String rest = child.awaitLine("Dashboard: ");
    return new Instance(child, URI.create(rest.substring(0, rest.indexOf(' '))), startedAt);
  }

  public Child launch(
      String name, List<String> prefix, List<String> options, Class<?> main, String... arguments) {
    Path log = directory.resolve(children.size() + "-" + name + ".log");
    Child child =
        build != null && main == Main.class && prefix.isEmpty()
            ? build.start(log, options, arguments)
            : new Child(prefix, options, main, List.of(arguments), log);
    children.add(child);
    return child;
  }

  public Path configFile(String name) {
    String head =
        "kafka: {bootstrap.servers: \"%s\"}\ndataDir: %s\nhttp: {port: 0}\n"
            .formatted(address, name);
    try {
      return Files.writeString(directory.resolve(name + ".yaml"), head + settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The size of the files under the cluster's directory whose path holds any of some texts. */
  public long diskBytes(String... parts) {
    return diskBytes(directory.toFile(), parts);
  }

  @Override
  public void close() {
    children.forEach(Child::close);
  }

  /** Uses {@code File}, for which a segment that vanishes meanwhile is empty and no error. */
  private static long diskBytes(File file, String... parts) {
    File[] inside = file.listFiles();
    if (inside != null) {
      return Stream.of(inside).mapToLong(each -> diskBytes(each, parts)).sum();
    }
    // Kafka's index files are sparse, so their length says nothing.
    boolean counted =
        !file.getName().endsWith("index") && Stream.of(parts).anyMatch(file.getPath()::contains);
    return counted ? file.length() : 0;
  }

  private Child launchBroker() {
    String port = address.substring(address.indexOf(':') + 1);
    String data = directory.resolve("broker").toString();
    return launch(
        "broker",
        List.of(),
        List.of("-Xmx1g"),
        Main.class,
        "broker",
        "--port",
        port,
        "--dir",
        data);
  }
}
