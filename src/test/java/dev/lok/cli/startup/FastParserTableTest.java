package dev.lok.cli.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Stack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class FastParserTableTest {
  @Test
  void aPlainCommandHasATableEvenIfItsFieldsHaveInitialValues() {
    assertThat(
            FastParserTable.of(new CommandLine(Plain.class)).orElseThrow().get("options").fields())
        .containsOnlyKeys("--name");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        WithConverter.class,
        WithConvertedArgument.class,
        WithDefault.class,
        WithDefaultInMixin.class,
        WithDefaultProvider.class,
        WithConsumer.class,
        WithGroup.class
      })
  void aCommandThatNeedsMoreThanStoringTextIsLeftToPicocli(Class<?> command) {
    assertThat(FastParserTable.of(new CommandLine(command))).isEmpty();
  }

  static class Plain {
    @Option(names = "--name")
    String name = "tea";
  }

  static final class WithConverter {
    @Option(names = "--name", converter = UpperCase.class)
    String name;
  }

  static final class WithConvertedArgument {
    @Parameters(index = "0", converter = UpperCase.class)
    String name;
  }

  static final class WithDefault {
    @Option(names = "--name", defaultValue = "tea")
    String name;
  }

  static final class WithDefaultInMixin {
    @Mixin WithDefault flags;
  }

  @Command(defaultValueProvider = NoDefaults.class)
  static final class WithDefaultProvider extends Plain {}

  static final class WithConsumer {
    @Option(names = "--name", parameterConsumer = DropTheRest.class)
    String name;
  }

  static final class WithGroup {
    @ArgGroup(exclusive = false)
    Plain group;
  }

  static final class UpperCase implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      return text.toUpperCase(Locale.ROOT);
    }
  }

  /// A provider may have no value while lok is built, and one when it runs.
  static final class NoDefaults implements IDefaultValueProvider {
    @Override
    public String defaultValue(ArgSpec argument) {
      return null;
    }
  }

  static final class DropTheRest implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> words, ArgSpec argument, CommandSpec command) {
      words.clear();
    }
  }
}
