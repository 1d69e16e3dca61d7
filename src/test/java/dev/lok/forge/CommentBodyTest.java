package dev.lok.forge;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CommentBodyTest {
  private static String cut(String start) {
    return new CommentBody("review", start + "x\n".repeat(40_000)).text();
  }

  @Test
  void aCutClosesTheOpenFenceInItsListItem() {
    assertThat(cut("1. Run:\n\n    ~~~~sh\n")).contains("\n    ~~~~\n\n*The rest");
  }

  @Test
  void inlineCodeAtTheStartOfALineIsNoFence() {
    assertThat(cut("```x``` is code.\n")).doesNotContain("```\n");
  }
}
