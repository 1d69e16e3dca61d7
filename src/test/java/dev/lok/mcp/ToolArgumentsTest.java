package dev.lok.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class ToolArgumentsTest {
  @Test
  void theTargetOfAReviewIsARangeAndNeverAPathOrAFlag() {
    assertThat(review("docs")).containsExactly("diff", "docs", "--");
    assertThat(review("--trust")).containsExactly("diff", "--", "--trust");
  }

  private static List<String> review(String target) {
    return ToolArguments.of("review", Json.object().with("what", "range").with("target", target));
  }
}
