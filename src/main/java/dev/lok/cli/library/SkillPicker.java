package dev.lok.cli.library;

import dev.lok.cli.picker.Picker;
import dev.lok.cli.picker.PickerItem;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Menu;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.hub.HubEntry;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.SourceEntry;
import dev.lok.skill.ops.AdoptOperation;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Lets a person choose among skills: in a [Picker], or by number if the terminal cannot show one.
public record SkillPicker(CommandContext context) implements EntrySelector.Picker {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

  @Override
  public Optional<EntrySelector.Picked> pick(SourceEntries listing) {
    if (!context.mayAsk()) {
      return Optional.empty();
    }
    List<SourceEntry> entries = listing.sourceEntries();
    List<PickerItem> items = entries.stream().map(entry -> item(entry, listing)).toList();
    String question = "Add which " + listing.noun() + "s from " + listing.origin().label() + "?";
    return Optional.of(
        new Picker(question, items, true)
            .show(context.console())
            .map(selection -> picked(selection, entries))
            .orElseGet(() -> pickByNumber(entries)));
  }

  /// Asks which of several hub entries with one name is meant. A hub's list has no text to preview.
  Optional<HubEntry> chooseHubEntry(List<HubEntry> found) {
    Function<HubEntry, String> label =
        entry -> entry.hub() + "  " + entry.source() + "  " + entry.path();
    return chooseOne(
        "`" + found.getFirst().name() + "` is in several places. Which do you mean?",
        found,
        label,
        entry ->
            new PickerItem(
                label.apply(entry),
                entry.description(),
                () ->
                    "hub     "
                        + entry.hub()
                        + "\nsource  "
                        + entry.source()
                        + "\npath    "
                        + entry.path(),
                false));
  }

  /// Asks which copy of a skill to keep. The preview has the frontmatter, where copies may differ.
  public Optional<AdoptOperation.Copy> chooseCopy(
      String question, List<AdoptOperation.Copy> copies) {
    Function<AdoptOperation.Copy, String> label =
        copy -> context.environment().display(copy.path());
    return chooseOne(
        question,
        copies,
        label,
        copy -> {
          Optional<SkillFile> file =
              new LibraryEntry(LockEntry.Kind.SKILL, label.apply(copy), copy.path(), null)
                  .skillFile();
          return new PickerItem(
              label.apply(copy),
              file.map(SkillFile::summary).orElse(""),
              () -> file.map(skill -> skill.file().text()).orElse(""),
              false);
        });
  }

  private <T> Optional<T> chooseOne(
      String question, List<T> options, Function<T, String> label, Function<T, PickerItem> item) {
    if (!context.mayAsk()) {
      return Optional.empty();
    }
    return new Picker(question, options.stream().map(item).toList(), false)
        .show(context.console())
        .map(selection -> selection.indexes().stream().findFirst().map(options::get))
        .orElseGet(() -> new Menu(context).choose(question, options, label));
  }

  /// The preview starts with the path, which tells skills of one name apart.
  private static PickerItem item(SourceEntry entry, SourceEntries listing) {
    return new PickerItem(
        entry.name(),
        extraLabel(entry) + entry.description(),
        () -> "./" + entry.path() + "\n\n" + listing.text(entry),
        entry.isExtra());
  }

  private static EntrySelector.Picked picked(
      Picker.Selection selection, List<SourceEntry> entries) {
    if (selection.indexes().isEmpty()) {
      throw Diagnostic.error("nothing was chosen")
          .help("press Enter to confirm a choice, or pass --all")
          .usageError();
    }
    return new EntrySelector.Picked(
        selection.indexes().stream()
            .map(entries::get)
            .filter(entry -> !selection.isAll() || entry.isExtra())
            .toList(),
        selection.isAll());
  }

  private EntrySelector.Picked pickByNumber(List<SourceEntry> sourceEntries) {
    var columns = new Columns();
    for (int i = 0; i < sourceEntries.size(); i++) {
      columns.row(
          Line.of(Style.ACCENT, "  " + (i + 1)),
          Line.of(Style.BOLD, sourceEntries.get(i).name()),
          Line.of(Style.DIM, describe(sourceEntries.get(i))));
    }
    List<Line> lines = context.console().fitted(columns.lines());
    while (true) {
      String answer =
          context.console().ask(lines, "Add which? (such as 1 3-5, names, or all)").orElse("");
      if (answer.isEmpty()) {
        throw Diagnostic.error("nothing was chosen")
            .help("type the numbers, or pass --all")
            .usageError();
      }
      List<String> words = List.of(answer.split("[,\\s]+"));
      Optional<String> unknown =
          words.stream().filter(word -> meaning(word, sourceEntries).isEmpty()).findFirst();
      if (unknown.isEmpty() && !words.isEmpty()) {
        return new EntrySelector.Picked(
            words.stream()
                .filter(word -> !isAll(word))
                .flatMap(word -> meaning(word, sourceEntries).stream())
                .distinct()
                .toList(),
            words.stream().anyMatch(SkillPicker::isAll));
      }
      lines = List.of(Menu.notListed(unknown.orElse(answer)));
    }
  }

  /// Describes one skill of a source for a list.
  static String describe(SourceEntry sourceEntry) {
    return extraLabel(sourceEntry) + MessageText.glimpse(sourceEntry.description(), 200);
  }

  private static String extraLabel(SourceEntry sourceEntry) {
    return sourceEntry.isExtra() ? "(" + sourceEntry.extra() + ") " : "";
  }

  private static boolean isAll(String word) {
    return word.equalsIgnoreCase("all");
  }

  private static List<SourceEntry> meaning(String word, List<SourceEntry> sourceEntries) {
    Matcher range = RANGE.matcher(word);
    if (!range.matches()) {
      return sourceEntries.stream()
          .filter(sourceEntry -> isAll(word) || sourceEntry.name().equalsIgnoreCase(word))
          .toList();
    }
    int first = Integer.parseInt(range.group(1));
    int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
    return first >= 1 && first <= last && last <= sourceEntries.size()
        ? sourceEntries.subList(first - 1, last)
        : List.of();
  }
}
