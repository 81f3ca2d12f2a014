package io.krigestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.config.Workspace;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path directory;

  @Test
  void printsDefaultsAndWhatTheTargetsComeTo() {
    assertThat(check(Workspace.FIELD + "    window: {size: 1h}")).isZero();

    assertThat(out.toString())
        .contains("step: 1h", "every: 5h", "history: 30h", "count: 32", "prefix: krigestream.")
        .contains("# f: 100 cells of 10 x 10, in 1 tile");
    assertThat(err.toString()).isEmpty();
    assertThat(directory.resolve("krigestream-data")).doesNotExist();
  }

  @Test
  void masksEverySecret() {
    String secrets =
        """
        http:
          token: hunter2
          baseMap: https://example.org/{z}/{x}/{y}.png?apikey=hunter2
        kafka:
          bootstrap.servers: broker:9093
          sasl.jaas.config: a.Login required username="me" password="hunter2";
          producer.ssl.keystore.key: hunter2
          ssl.keystore.certificate.chain: hunter2
          sasl.oauthbearer.token.endpoint.url: https://me:hunter2@example.org/token
          basic.auth.user.info: me:hunter2
          plugin.api.key: hunter2
        """;

    assertThat(check(Workspace.FIELD + secrets)).isZero();

    assertThat(out.toString()).contains("broker:9093", "sasl.jaas.config: '********'");
    assertThat(out.toString() + err).doesNotContain("hunter2");
    assertThat(err.toString())
        .contains("warning", "kafka.plugin.api.key: Kafka has no such setting");
  }

  @Test
  void aFaultIsOneLineAndStatusTwo() {
    assertThat(check(Workspace.FIELD + "    windows: {size: 1h}")).isEqualTo(2);

    assertThat(out.toString()).isEmpty();
    assertThat(err.toString())
        .hasLineCount(1)
        .contains("config.yaml:5: fields.f.windows: unknown key; the nearest is window ");
  }

  private int check(String yaml) {
    Path file = new Workspace(directory).write("config.yaml", yaml);
    return Main.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute("check", "--config", file.toString());
  }
}
