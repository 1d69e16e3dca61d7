package dev.lok.cli.shared;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/// A typical use of a command. Every command has one, and its help, its man page and the command
/// reference show it.
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Example {
  /// The whole command line, such as `lok runs list --all`.
  String value();
}
