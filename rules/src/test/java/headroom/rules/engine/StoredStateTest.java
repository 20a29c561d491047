package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import headroom.rules.engine.core.state.PlanState;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** States that release 1.0 wrote must open in every later one. Add samples; never change these. */
class StoredStateTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "central-ohio",
        "rhode-island",
        "central-california",
        "johnson-county",
        "north-carolina"
      })
  void aFormat1StateOpensWithNothingLostAndRunsOn(String name) throws IOException {
    String stored;
    try (InputStream in = getClass().getResourceAsStream("/format-1/" + name + ".json")) {
      stored = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    Running running = new Running(name);
    running.state = PlanState.fromJson(stored);
    assertKept(JSON.readTree(stored), JSON.readTree(running.state.toJson()));
    assertThat(running.pass(Duration.ofDays(1)).effects()).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"format\":2}",
        "{}",
        "null",
        "{\"format\":1,\"sites\":",
        "{\"format\":1,\"fromTheFuture\":true}"
      })
  void aDamagedOrLaterStateIsNotGuessedAt(String json) {
    assertThatThrownBy(() -> PlanState.fromJson(json)).isInstanceOf(IllegalArgumentException.class);
  }

  private static void assertKept(JsonNode stored, JsonNode rewritten) {
    if (stored.isObject()) {
      stored
          .properties()
          .forEach(field -> assertKept(field.getValue(), rewritten.path(field.getKey())));
    } else if (stored.isArray()) {
      IntStream.range(0, stored.size()).forEach(i -> assertKept(stored.get(i), rewritten.path(i)));
    } else {
      assertThat(rewritten.toString()).isEqualTo(stored.toString());
    }
  }
}
