package dev.lok.config;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A user's `args` combined with a preset's, with no flag twice.
///
/// @param launcher what stands before the CLI's own arguments, such as the package after `npx`
/// @param preset the preset's words that the user did not replace
/// @param extra the user's words that the preset does not cover
/// @param model the value of a `--model` among the user's words
public record MergedArguments(
    List<String> launcher, List<String> preset, List<String> extra, @Nullable String model) {

  static MergedArguments combine(Preset preset, List<String> written) {
    if (preset.needsCommand()) {
      return new MergedArguments(List.of(), List.of(), written, null);
    }
    int start = written.indexOf(preset.subcommand());
    for (int i = 0; i < written.size() && start < 0; i++) {
      start = preset.isPackage(written.get(i)) ? i + 1 : -1;
    }
    List<String> launcher = written.subList(0, Math.max(0, start));
    var rest = new ArrayDeque<>(written.subList(launcher.size(), written.size()));
    if (preset.subcommand().equals(rest.peek())) {
      rest.pop();
    }

    var flags = new ArrayList<>(preset.flags());
    var extra = new ArrayList<String>();
    String model = null;
    while (!rest.isEmpty()) {
      String word = rest.pop();
      String[] halves = word.startsWith("--") ? word.split("=", 2) : new String[] {word};
      String flag = preset.canonical(halves[0]);
      Supplier<String> value =
          () -> halves.length > 1 ? halves[1] : requireNonNullElse(rest.poll(), "");
      Long ignored = preset.ignoredValues(flag);
      List<String> ours =
          flags.stream()
              .filter(group -> group.getFirst().equals(flag))
              .findFirst()
              .orElse(List.of());
      if (ignored != null) {
        var _ = ignored > 0 ? value.get() : "";
      } else if (flag.equals("--model")) {
        model = value.get();
      } else if (ours.size() == 2) {
        String theirs = value.get();
        if (!theirs.equals(ours.getLast())) {
          flags.remove(ours);
          extra.addAll(List.of(flag, theirs));
        }
      } else if (ours.isEmpty()) {
        extra.add(word);
      }
    }
    List<String> kept =
        Stream.concat(Stream.of(preset.subcommand()), flags.stream().flatMap(List::stream))
            .filter(word -> !word.isEmpty())
            .toList();
    return new MergedArguments(launcher, kept, List.copyOf(extra), model);
  }
}
