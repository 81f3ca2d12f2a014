package io.krigestream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Properties;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver runs a real task, commits after each record, and gives only what was committed. */
class BeforeCommitTest {
  private static final StringSerializer WRITER = new StringSerializer();
  private static final StringDeserializer READER = new StringDeserializer();

  private static final class Holding implements Processor<String, String, String, String> {
    private String held = "";

    @Override
    public void init(ProcessorContext<String, String> context) {
      BeforeCommit.run(context, () -> context.forward(new Record<>("key", held, 0)));
    }

    @Override
    public void process(Record<String, String> record) {
      held = record.value();
    }
  }

  @Test
  void whatAProcessorHoldsGoesOutWithTheCommitOfItsInput(@TempDir Path directory) {
    Topology topology =
        new Topology()
            .addSource("source", READER, READER, "in")
            .addProcessor("holding", Holding::new, "source")
            .addStateStore(BeforeCommit.builder(), "holding")
            .addSink("sink", "out", WRITER, WRITER, "holding");
    Properties settings = new Properties();
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("state.dir", directory.toString());

    try (TopologyTestDriver driver = new TopologyTestDriver(topology, settings)) {
      driver.createInputTopic("in", WRITER, WRITER).pipeInput("reading");

      assertThat(driver.createOutputTopic("out", READER, READER).readValuesToList())
          .containsExactly("reading");
    }
  }
}
