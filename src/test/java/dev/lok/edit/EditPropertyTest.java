package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.AnswerFormat.Line;
import dev.lok.edit.parse.LineCursor;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// The damage here is to an answer's form. No reader could notice a changed line of new code.
class EditPropertyTest {
  private static final int ROUNDS = 600;

  private static final List<String> PROSE =
      List.of(
          "",
          "Here is the change.",
          "The loop was off by one, so `total` came out too low.",
          "Two things matter:\n\n- the order of the calls\n- the {braces} in the output",
          "## Next",
          "Run the tests:\n\n```sh\nnpm test\n```");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void aSoundAnswerGivesTheIntendedFiles(AnswerFormat format) throws IOException {
    var random = new Random(format.name().length());
    for (int round = 0; round < ROUNDS / 4; round++) {
      var project = RandomProject.of(random, format.canDelete, format.canRename);
      String answer = inProse(format.blocks(project.changes()), random);
      assertThat(outcome(project, answer)).as(answer).isEqualTo(project.after());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedAnswerGivesTheIntendedFilesOrChangesNothing(AnswerFormat format) throws IOException {
    var random = new Random(format.name().hashCode());
    int refusals = 0;
    for (int round = 0; round < ROUNDS; round++) {
      var project = RandomProject.of(random, format.canDelete, format.canRename);
      String answer = damaged(project, format, random);
      Map<String, String> files = outcome(project, answer);
      if (files.containsKey("refused")) {
        refusals++;
      } else {
        assertThat(files).as(answer).isEqualTo(project.after());
      }
    }
    assertThat(refusals).isBetween(ROUNDS / 10, ROUNDS * 9 / 10);
  }

  private static String damaged(RandomProject project, AnswerFormat format, Random random) {
    var blocks = new ArrayList<>(format.blocks(project.changes()));
    int chosen = random.nextInt(blocks.size());
    var block = new ArrayList<>(blocks.get(chosen));
    blocks.set(chosen, block);
    int[] marked =
        IntStream.range(0, block.size()).filter(i -> block.get(i).syntax() > 0).toArray();
    int at = marked[random.nextInt(marked.length)];
    Line line = block.get(at);
    int column = random.nextInt(line.syntax());
    var text = new StringBuilder(line.text());
    switch (random.nextInt(9)) {
      case 0 -> block.set(at, new Line(text.deleteCharAt(column).toString(), 0));
      case 1 ->
          block.set(at, new Line(text.insert(column, "x>*".charAt(column % 3)).toString(), 0));
      case 2 -> block.add(at, line);
      // A line that names a file is more than form: without it, the answer asks for something else.
      case 3 -> {
        if (!line.text().matches("\\*{3} \\w+ \\w+: .*")) {
          block.remove(at);
        }
      }
      case 4 -> blocks.add(List.copyOf(block));
      case 5 -> {
        AnswerFormat other = List.of(AnswerFormat.DIFF, AnswerFormat.PATCH).get(random.nextInt(2));
        blocks.addAll(other.blocks(project.changes()));
      }
      case 6 -> block.replaceAll(each -> new Line("   " + each.text(), 0));
      case 7 -> {
        return inProse(blocks, random).replace("\n", "\r\n");
      }
      default -> {
        int kept = 2 + random.nextInt(block.size() - 2);
        List<List<Line>> start = new ArrayList<>(blocks.subList(0, chosen));
        String rest = LineCursor.text(block.stream().limit(kept).map(Line::text).toList());
        return inProse(start, random) + rest.substring(0, rest.length() - random.nextInt(3));
      }
    }
    return inProse(blocks, random);
  }

  private static String inProse(List<List<Line>> blocks, Random random) {
    var answer = new StringBuilder(PROSE.get(random.nextInt(PROSE.size()))).append("\n\n");
    for (List<Line> block : blocks) {
      block.forEach(line -> answer.append(line.text()).append('\n'));
      answer.append('\n').append(PROSE.get(random.nextInt(PROSE.size()))).append("\n\n");
    }
    return answer.toString();
  }

  private Map<String, String> outcome(RandomProject project, String answer) throws IOException {
    Path root = folder.resolve("project");
    Folders.delete(root);
    Files.createDirectory(root);
    project.before().forEach((path, text) -> SafeWrites.replace(root.resolve(path), text));
    try {
      ChangeSet.of(answer, new EditRoot(root, root)).writeTo(root);
    } catch (DiagnosticException e) {
      assertThat(ProjectFolder.at(root).files()).isEqualTo(project.before());
      return Map.of("refused", e.firstError().message());
    }
    return ProjectFolder.at(root).files();
  }
}
