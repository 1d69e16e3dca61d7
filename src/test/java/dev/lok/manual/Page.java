package dev.lok.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// One Markdown page of the manual.
public record Page(Path path, String text) {
  private static final Pattern FENCE =
      Pattern.compile("(?ms)^( *)(`{3,})(\\w*)(?: title=\"([^\"]+)\")?[^\\n]*\\n(.*?)^\\1\\2$");
  private static final Pattern LINK = Pattern.compile("\\]\\((?![a-z]+:)([^)\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

  /// A fenced block. `title` names the file that the block holds, and is otherwise empty.
  record Block(String language, String title, String body) {}

  /// Every page, or those whose path holds the regular expression of `-Dpage`.
  public static List<Page> all() throws IOException {
    var wanted = Pattern.compile(System.getProperty("page", "")).asPredicate();
    var pages = new ArrayList<Page>();
    try (Stream<Path> top = Files.list(Path.of(""));
        Stream<Path> docs = Files.walk(Path.of("docs"))) {
      for (Path file : Stream.concat(top, docs).sorted().toList()) {
        if (file.toString().endsWith(".md") && wanted.test(file.toString())) {
          pages.add(read(file));
        }
      }
    }
    return pages;
  }

  static Page read(Path file) throws IOException {
    return new Page(file, Files.readString(file));
  }

  List<Block> blocks() {
    return FENCE
        .matcher(text)
        .results()
        .map(
            fence ->
                new Block(
                    fence.group(3),
                    fence.group(4) == null ? "" : fence.group(4),
                    fence.group(5).replaceAll("(?m)^" + fence.group(1), "")))
        .toList();
  }

  /// The arguments of each `lok` command in the `sh` blocks.
  public List<List<String>> commandsNotRun() {
    return blocks().stream()
        .filter(block -> block.language().equals("sh"))
        .flatMap(block -> block.body().replace("\\\n", " ").lines())
        .flatMap(line -> LokLine.parse(line).stream())
        .map(LokLine::arguments)
        .toList();
  }

  /// The targets of the relative links.
  List<String> links() {
    String prose = prose().replaceAll("``.*?``|`[^`\n]*`", "code");
    return LINK.matcher(prose).results().map(link -> link.group(1)).toList();
  }

  /// The anchors that GitHub makes of the headings. A repeated heading gets a number.
  Set<String> anchors() {
    var anchors = new HashSet<String>();
    for (var heading : HEADING.matcher(prose()).results().toList()) {
      String anchor =
          heading
              .group(1)
              .toLowerCase(Locale.ROOT)
              .replaceAll("\\]\\(.*?\\)|[^\\p{L}\\p{N}_ -]", "")
              .replace(' ', '-');
      String unique = anchor;
      for (int repeat = 1; !anchors.add(unique); repeat++) {
        unique = anchor + "-" + repeat;
      }
    }
    return anchors;
  }

  private String prose() {
    return FENCE.matcher(text).replaceAll("");
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
