package dev.lok.cli.picker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Terminals;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PickerViewTest {
  private static final List<PickerItem> KIT =
      List.of(
          new PickerItem("pdf", "Fills in PDF forms.", () -> "# PDF\nOpen it.", false),
          new PickerItem("表計算", "Sums.", () -> "", false));

  private static List<String> screen(PickerState state, int rows, int columns) {
    return new PickerView("Which?", state)
        .lines(new Terminals.Size(rows, columns)).stream()
            .map(line -> line.text().stripTrailing())
            .toList();
  }

  @Test
  void aWideScreenHasThePreviewBesideTheList() {
    assertThat(screen(new PickerState(KIT, true), 8, 79))
        .containsExactly(
            "Which?",
            "Filter: _" + " ".repeat(64) + "2 of 2",
            "> [ ] pdf     Fills in PDF for… │ pdf",
            "  [ ] 表計算  Sums.             │ Fills in PDF forms.",
            "                                │",
            "                                │ # PDF",
            "                                │ Open it.",
            "Enter confirm   Esc leave   Tab tick   Ctrl-A all   ↑↓ PgUp PgDn move");
  }

  @Test
  void aNarrowScreenHasThePreviewBelowTheList() {
    var state = new PickerState(KIT, true);
    state.press(Key.Action.TICK, 1);
    state.press(Key.Action.UP, 1);
    assertThat(screen(state, 12, 39))
        .containsExactly(
            "Which?",
            "Filter: _              2 of 2, 1 ticked",
            "> [x] pdf     Fills in PDF forms.",
            "  [ ] 表計算  Sums.",
            "─".repeat(39),
            "pdf",
            "Fills in PDF forms.",
            "",
            "# PDF",
            "Open it.",
            "Enter confirm   Esc leave   Tab tick",
            "Ctrl-A all   ↑↓ PgUp PgDn move");
  }

  @Test
  void everySizeIsFilledExactlyAndShowsTheHighlightedItem() {
    String awkward = "表\t📄\u001b[2J\u001b]0;x\u0007\r\u009b\u202e\n".repeat(9);
    var state =
        new PickerState(
            IntStream.range(0, 50)
                .mapToObj(n -> new PickerItem(n + awkward, awkward, () -> awkward, false))
                .toList(),
            true);
    state.press(Key.Action.LAST, 1);
    var view = new PickerView(awkward, state);
    for (int rows = 1; rows <= 26; rows++) {
      for (int columns : new int[] {1, 2, 3, 9, 20, 41, 78, 79, 200}) {
        List<Line> lines = view.lines(new Terminals.Size(rows, columns));
        assertThat(lines)
            .hasSize(rows)
            .allMatch(line -> line.width() <= columns)
            .noneMatch(line -> line.text().matches("(?s).*[\\p{Cc}\u202e].*"))
            .anyMatch(line -> columns < 9 || line.text().startsWith("> [ ] 49"));
      }
    }
  }

  @Test
  void aLongFilterShowsItsEndAndSaysThatNothingMatches() {
    var state = new PickerState(KIT, true);
    "abcdefghijklmnopqrstuvwxyz".chars().forEach(key -> state.press(new Key.Typed(key), 1));
    assertThat(screen(state, 2, 20)).containsExactly("Filter: pqrstuvwxyz_", "  Nothing matches.");
  }

  @Test
  void aTextThatCannotBeReadIsExplained() {
    var broken =
        new PickerItem(
            "pdf",
            "",
            () -> {
              throw Diagnostic.error("it is gone").failure();
            },
            false);
    assertThat(screen(new PickerState(List.of(broken), false), 12, 60))
        .contains("The text cannot be read: it is gone");
  }
}
