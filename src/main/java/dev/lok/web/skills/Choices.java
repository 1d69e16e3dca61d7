package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.web.page.Request;
import java.util.List;
import java.util.stream.Stream;

/// Reads a value of a request that must be one of a few words.
final class Choices {
  private Choices() {}

  /// The first word is the default.
  static String of(Request request, String name, List<String> words) {
    String word = request.find(name).orElse(words.getFirst());
    if (!words.contains(word)) {
      throw Diagnostic.error("`" + name + "` cannot be `" + word + "`")
          .help("choose one of " + String.join(", ", words))
          .usageError();
    }
    return word;
  }

  static <E extends Enum<E>> E of(Request request, String name, E[] constants) {
    List<String> words = Stream.of(constants).map(MessageText::keyword).toList();
    return constants[words.indexOf(of(request, name, words))];
  }
}
