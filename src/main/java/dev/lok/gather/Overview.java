package dev.lok.gather;

import static java.util.Objects.requireNonNull;

import dev.lok.config.ProjectMarkers;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Summarises a project in one prompt: its file names, and the files most relevant to a topic.
record Overview(SourceFiles sources, String topic) {
  private static final int MOST_NAMES = 300;
  private static final Pattern FRONT = Pattern.compile("(?i)readme(\\.\\w+)?");
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?i)(.*/)?(main|index|app|application|lib|cli|server|__main__|program)\\.\\w+");

  GatheredContext toContext() {
    Map<String, String> texts = sources.texts();
    var text = new StringBuilder("The project's files:\n");
    texts.keySet().stream()
        .sorted(Comparator.comparingInt(Overview::depth))
        .limit(MOST_NAMES)
        .sorted()
        .forEach(path -> text.append(path).append('\n'));
    text.append(texts.size() > MOST_NAMES ? "and " + (texts.size() - MOST_NAMES) + " more\n" : "");
    List<String> words =
        Stream.of(topic.toLowerCase(Locale.ROOT).split("[^\\p{L}\\p{N}_]+"))
            .filter(word -> word.length() > 2)
            .distinct()
            .limit(60)
            .toList();
    Map<String, Double> scores = scores(words);
    var sent = new ArrayList<String>();
    int room = PromptChunker.MOST_BYTES - PromptChunker.bytes(text.toString());
    for (String path :
        texts.keySet().stream()
            .sorted(Comparator.comparingDouble(each -> -scores.getOrDefault(each, 0.0)))
            .toList()) {
      String shown =
          room < 1000
              ? ""
              : "\n=== " + path + " ===\n" + excerpt(requireNonNull(texts.get(path)), words);
      if (!shown.isEmpty() && PromptChunker.bytes(shown) <= room) {
        text.append(shown);
        room -= PromptChunker.bytes(shown);
        sent.add(path);
      }
    }
    return new GatheredContext(
        sent.size() + " of " + MessageText.count(texts.size(), "file"),
        Json.object().with("text", text.toString()).with("files", Json.strings(sent)),
        sources.unreviewedItems());
  }

  /// Scores each file's relevance. A file that the topic names ranks first, and a word counts for
  /// more if fewer files contain it.
  private Map<String, Double> scores(List<String> words) {
    var scores = new HashMap<String, Double>();
    var holders = new HashMap<String, List<String>>();
    int top = sources.texts().keySet().stream().mapToInt(Overview::depth).min().orElse(0);
    sources
        .texts()
        .forEach(
            (path, text) -> {
              String name = path.substring(path.lastIndexOf('/') + 1);
              boolean isFront =
                  depth(path) == top
                      && (FRONT.matcher(name).matches() || ProjectMarkers.isManifest(name));
              scores.put(
                  path,
                  (name.contains(".") && topic.contains(name) ? 100 : 0)
                      + (isFront ? 6 : 0)
                      + (ENTRY.matcher(path).matches() ? 1.5 : 0)
                      + (TechStack.isCode(name) ? 1 : 0)
                      - (path.matches("(?i).*(test|spec|fixture|example).*") ? 1 : 0)
                      - 0.05 * depth(path));
              String lower = text.toLowerCase(Locale.ROOT);
              words.stream()
                  .filter(
                      word -> lower.contains(word) || path.toLowerCase(Locale.ROOT).contains(word))
                  .forEach(word -> holders.computeIfAbsent(word, _ -> new ArrayList<>()).add(path));
            });
    holders.forEach(
        (word, paths) ->
            paths.forEach(
                path ->
                    scores.merge(
                        path,
                        Math.log((sources.texts().size() + 1.0) / paths.size())
                            * (path.toLowerCase(Locale.ROOT).contains(word) ? 3 : 1),
                        Double::sum)));
    return scores;
  }

  /// Returns the section of a long file that contains the most of the words.
  private static String excerpt(String text, List<String> words) {
    int most = PromptChunker.MOST_BYTES / 4;
    if (text.length() <= most) {
      return text;
    }
    String best =
        IntStream.iterate(0, from -> from < text.length(), from -> from + most / 2)
            .mapToObj(
                from ->
                    text.substring(
                        from == 0 ? 0 : text.lastIndexOf('\n', from) + 1,
                        Math.min(text.length(), from + most)))
            .max(
                Comparator.comparingLong(
                    stretch ->
                        words.stream().filter(stretch.toLowerCase(Locale.ROOT)::contains).count()))
            .orElseThrow();
    return "(This is only a part of the file.)\n" + best.substring(0, best.lastIndexOf('\n') + 1);
  }

  private static int depth(String path) {
    return (int) path.chars().filter(c -> c == '/').count();
  }
}
