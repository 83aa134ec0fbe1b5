package org.rivalsim.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rivalsim.process.Story.failureOf;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.rivalsim.process.elsewhere.Base;

/** A wait that cannot work fails the run, and names its line and the remedy. */
class CannotWaitTest {
  private static final Path SOURCE =
      Path.of("src/test/java/org/rivalsim/process/CannotWaitTest.java");

  @Test
  void insideTheJdk() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        List.of(1).forEach(time -> delay(time)); // here
      }
    }
    assertRefused(() -> new Case(), "delay() cannot wait", ".forEach", "Use a for loop");
  }

  @Test
  void evenIfTheModelCatchesTheError() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        try {
          List.of(1).forEach(time -> delay(time)); // here
        } catch (Throwable swallowed) {
          log("carried on");
        }
      }
    }
    assertRefused(() -> new Case(), "Use a for loop");
  }

  @Test
  void inASynchronizedBlock() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        delay(1);
        synchronized (this) {
          rest();
        }
      }

      void rest() {
        delay(1); // here
      }
    }
    assertRefused(() -> new Case(), "at time 1:", "synchronized block. Remove that");
  }

  @Test
  void inASynchronizedMethod() throws IOException {
    class Case extends Story {
      @Override
      @SuppressWarnings("UnsynchronizedOverridesSynchronized")
      protected synchronized void run() {
        delay(1); // here
      }
    }
    assertRefused(() -> new Case(), "Case.run, and it is synchronized. Remove that");
  }

  @Test
  void inAConstructor() throws IOException {
    class Case extends Story {
      final class Visit {
        Visit() {
          delay(1); // here
        }
      }

      @Override
      protected void run() {
        log(new Visit());
      }
    }
    assertRefused(() -> new Case(), "inside a constructor", "Visit. Wait first");
  }

  @Test
  void outsideAProcess() throws IOException {
    class Case extends Site {
      @Override
      protected void start() {
        resource("desk", 1).acquire(); // here
      }
    }
    assertRefused(() -> new Case(), "acquire() cannot wait", "spawn(");
  }

  @Test
  void inAFilter() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        Store<Integer> numbers = store("numbers");
        numbers.put(1);
        numbers.take(number -> timeout(number).await(1)); // here
      }
    }
    assertRefused(() -> new Case(), "filters and conditions cannot wait");
  }

  @Test
  void forRoomOutsideAProcess() throws IOException {
    class Case extends Site {
      @Override
      protected void start() {
        Store<Integer> shelf = store("shelf", 1);
        shelf.put(1);
        shelf.put(2); // here
      }
    }
    assertRefused(() -> new Case(), "put() into the full store 'shelf' cannot wait");
  }

  @Test
  void behindACollectionInterface() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        List<String> slow =
            new AbstractList<>() {
              @Override
              public String get(int index) {
                delay(1); // here
                return "";
              }

              @Override
              public int size() {
                return 1;
              }
            };
        log(slow.get(0));
      }
    }
    assertRefused(() -> new Case(), "collection interface of the JDK");
  }

  @Test
  void besideACallThatDependsOnItsCaller() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        log(MethodHandles.lookup().lookupClass());
        delay(1); // here
      }
    }
    assertRefused(() -> new Case(), "MethodHandles.lookup", "Move that call");
  }

  @Test
  void whileHoldingAValueThatCannotBeNamed() throws IOException {
    class Case extends Base {
      @Override
      protected void run() {
        use(secret(), timeout(1).await(2) ? 1 : 0); // here
      }
    }
    assertRefused(() -> new Case(), "Base$Secret", "Make that class public");
  }

  @Test
  void holdIsNotForProcesses() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        hold(1); // here
      }
    }
    assertRefused(Story.failureOfCopies(() -> new Case()).getMessage(), "Call delay()");
    assertThatThrownBy(() -> Story.alone(() -> new Case()).run(Story.AS_UNDER_A_DEBUGGER))
        .hasMessageContaining("Call delay()");
    class InStart extends Site {
      @Override
      protected void start() {
        hold(1);
      }
    }
    assertThat(failureOf(() -> new InStart())).hasMessageContaining("Call delay()");
  }

  @Test
  void aNegativeDelay() throws IOException {
    class Case extends Story {
      @Override
      protected void run() {
        delay(-1); // here
      }
    }
    assertRefused(() -> new Case(), "a delay must be 0 or more, not -1.0");
  }

  private static void assertRefused(Supplier<Site> site, String... phrases) throws IOException {
    assertRefused(failureOf(site).getMessage(), phrases);
  }

  private static void assertRefused(String message, String... phrases) throws IOException {
    assertThat(message).contains(phrases);
    Matcher place = Pattern.compile("CannotWaitTest\\.java:(\\d+)").matcher(message);
    assertThat(place.find()).as(message).isTrue();
    assertThat(Files.readAllLines(SOURCE).get(Integer.parseInt(place.group(1)) - 1))
        .endsWith("// here");
  }
}
