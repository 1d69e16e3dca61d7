package dev.lok.cli.picker;

import dev.lok.cli.picker.Key.Action;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/// The filter, the highlighted row and the ticks of a [Picker]. An item is known by its index.
final class PickerState {
  private final List<PickerItem> items;
  private final boolean allowsSeveral;
  private final List<String> names;
  private final List<String> searchable;
  private final NavigableSet<Integer> ticked = new TreeSet<>();
  private String filter = "";
  private List<Integer> matches;
  private int cursor;
  private boolean usedTickAll;

  PickerState(List<PickerItem> items, boolean allowsSeveral) {
    this.items = items;
    this.allowsSeveral = allowsSeveral;
    names = items.stream().map(item -> lowerCase(item.name())).toList();
    searchable =
        items.stream().map(item -> lowerCase(item.name() + " " + item.description())).toList();
    matches = indexes().boxed().toList();
  }

  List<PickerItem> items() {
    return items;
  }

  boolean allowsSeveral() {
    return allowsSeveral;
  }

  String filter() {
    return filter;
  }

  /// Returns the items that pass the filter, in the order in which they are listed.
  List<Integer> matches() {
    return matches;
  }

  /// Returns the highlighted position in [#matches].
  int cursor() {
    return cursor;
  }

  Optional<Integer> highlighted() {
    return matches.isEmpty() ? Optional.empty() : Optional.of(matches.get(cursor));
  }

  NavigableSet<Integer> ticked() {
    return ticked;
  }

  /// Returns what Enter takes: the ticked items, or else the highlighted one.
  Picker.Selection selection() {
    return new Picker.Selection(
        ticked.isEmpty() ? highlighted().stream().toList() : List.copyOf(ticked),
        usedTickAll
            && items.stream().anyMatch(item -> !item.isExtra())
            && indexes().allMatch(index -> ticked.contains(index) || items.get(index).isExtra()));
  }

  /// Applies a key. `pageRows` is how far the page keys move.
  void press(Key key, int pageRows) {
    switch (key) {
      case Key.Typed(int codePoint) -> filterBy(filter + Character.toString(codePoint));
      case Action.ERASE -> {
        if (!filter.isEmpty()) {
          filterBy(filter.substring(0, filter.offsetByCodePoints(filter.length(), -1)));
        }
      }
      case Action.ERASE_ALL -> filterBy("");
      case Action.UP -> moveTo(cursor - 1);
      case Action.DOWN -> moveTo(cursor + 1);
      case Action.PAGE_UP -> moveTo(cursor - pageRows);
      case Action.PAGE_DOWN -> moveTo(cursor + pageRows);
      case Action.FIRST -> moveTo(0);
      case Action.LAST -> moveTo(matches.size());
      case Action.TICK -> highlighted().filter(_ -> allowsSeveral).ifPresent(this::tick);
      case Action.TICK_ALL -> tickAll();
      case Action.CONFIRM, Action.LEAVE, Action.NONE -> {}
    }
  }

  private void moveTo(int position) {
    cursor = Math.clamp(position, 0, Math.max(0, matches.size() - 1));
  }

  private void tick(int index) {
    if (!ticked.remove(index)) {
      ticked.add(index);
    }
    moveTo(cursor + 1);
  }

  /// Ticks the matches, or unticks them if they are all ticked. Extras are ticked only if nothing
  /// else matches.
  private void tickAll() {
    if (!allowsSeveral) {
      return;
    }
    List<Integer> proper = matches.stream().filter(index -> !items.get(index).isExtra()).toList();
    usedTickAll = ticked.addAll(proper.isEmpty() ? matches : proper);
    if (!usedTickAll) {
      matches.forEach(ticked::remove);
    }
  }

  /// Keeps the items that have every word. The exact name comes first, then other matches by name.
  private void filterBy(String text) {
    filter = text;
    String wanted = lowerCase(text).strip();
    List<String> words = List.of(wanted.split(" +"));
    matches =
        indexes()
            .filter(index -> words.stream().allMatch(searchable.get(index)::contains))
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(index -> !names.get(index).equals(wanted))
                    .thenComparing(index -> !words.stream().allMatch(names.get(index)::contains)))
            .toList();
    cursor = 0;
  }

  private IntStream indexes() {
    return IntStream.range(0, items.size());
  }

  private static String lowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
