package io.krigestream.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualLinksTest {
  @Test
  void everyLinkWorksInACheckout() throws IOException {
    assertThat(ManualLinks.broken(Program.ROOT)).isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsFound(@TempDir Path home) throws IOException {
    Files.createDirectory(home.resolve("ops"));
    Files.createDirectory(home.resolve("docs"));
    Files.writeString(home.resolve("docs/a.md"), "## One, `two`\n[](#one-two) [](../gone.json)");
    Files.writeString(home.resolve("README.md"), "[](docs/a.md#three) [](https://example.org)");

    assertThat(ManualLinks.broken(home))
        .containsExactly("README.md: ](docs/a.md#three)", "docs/a.md: ](../gone.json)");
  }
}
