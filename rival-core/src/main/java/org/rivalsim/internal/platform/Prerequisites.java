package org.rivalsim.internal.platform;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import java.util.Optional;
import org.rivalsim.InputException;

/** Names what the JVM or the program's packaging lacks, where Pekko would fail obscurely. */
public final class Prerequisites {
  private static final String UNSUPPORTED = "jdk.unsupported";

  /** The first of Pekko's classes to use Unsafe, which it does as it is initialised. */
  private static final String USES_UNSAFE = "org.apache.pekko.dispatch.AbstractNodeQueue";

  private Prerequisites() {}

  /** What to tell the user if the module is missing by which Rival and Pekko reach fields. */
  public static Optional<String> missingModule() {
    return ModuleLayer.boot().findModule(UNSUPPORTED).isPresent()
        ? Optional.empty()
        : Optional.of(
            "this Java lacks the module %s. Add it with --add-modules, of jlink or of java."
                .formatted(UNSUPPORTED));
  }

  /** Refuses a JVM that lacks that module, and begins the message with what is then impossible. */
  public static void requireModule(String impossible) {
    Optional<String> missing = missingModule();
    if (missing.isPresent()) {
      throw new InputException(impossible + ", since " + missing.get());
    }
  }

  /** Refuses a JVM in which the Pekko of this loader cannot start. */
  public static void requireUnsafe(ClassLoader loader) {
    requireModule("Pekko cannot start");
    try {
      Class.forName(USES_UNSAFE, true, loader);
    } catch (ExceptionInInitializerError | NoClassDefFoundError denied) {
      throw new InputException(
          "Pekko cannot start, since this JVM denies it the use of sun.misc.Unsafe. Start Java with --sun-misc-unsafe-memory-access=allow.",
          denied);
    } catch (ClassNotFoundException otherPekko) {
      // Nothing is known of what that version needs.
    }
  }

  /** The settings in all {@code reference.conf} files. Refuses if Pekko could not start on them. */
  public static Config pekkoDefaults(ClassLoader loader) {
    requireUnsafe(loader);
    try {
      Config defaults = ConfigFactory.defaultReference(loader);
      if (isMerged(defaults)) {
        return defaults;
      }
    } catch (ConfigException unresolved) {
      if (isMerged(ConfigFactory.parseResources(loader, "reference.conf"))) {
        throw unresolved;
      }
    }
    throw new InputException(
        "Pekko cannot start, since most of its settings are missing. Its jars and Rival's each have a file reference.conf, and these were not merged when the program was packed into one jar. Append them to each other, as the Shade plugin's AppendingTransformer does.");
  }

  /** A jar that was packed carelessly has one of the files, and these keys are from two. */
  private static boolean isMerged(Config defaults) {
    return defaults.hasPath("pekko.loggers") && defaults.hasPath("rival.guest-mailbox");
  }
}
