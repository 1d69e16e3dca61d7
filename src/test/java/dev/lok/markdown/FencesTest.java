package dev.lok.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FencesTest {
  @Test
  void aMarkerHasItsIndentationItsMarkAndItsInfo() {
    assertThat(Fences.marker("  ````java A.java \r"))
        .contains(new Fences.Marker(2, "````", "java A.java"));
    assertThat(Fences.marker("```inline``` code")).isEmpty();
    assertThat(Fences.marker("``short")).isEmpty();
  }

  @Test
  void onlyABareMarkOfTheSameKindAndLengthEndsABlock() {
    String text = "prose\n````md\n```\n~~~~\n````sh\n````\nmore\n~~~\nopen";
    assertThat(Fences.blocks(text))
        .extracting(block -> text.substring(block.start(), block.end()) + block.isClosed())
        .containsExactly("````md\n```\n~~~~\n````sh\n````\ntrue", "~~~\nopenfalse");
  }

  @Test
  void anInnerFenceWithALanguageTakesTheNextBareOne() {
    assertThat(Fences.closingLine(List.of("```md", "```sh", "ls", "```", "```", "```"), 0))
        .isEqualTo(4);
    assertThat(Fences.closingLine(List.of("```md", "```sh", "ls", "```"), 0)).isEqualTo(4);
  }
}
