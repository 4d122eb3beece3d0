import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Runs TLC and the PlusCal translator many times in one virtual machine.
 *
 * <p>Each line of the input is {@code tlc} or {@code pcal} and that tool's arguments, with tabs
 * between them. The answer is what the tool prints, and then a line with {@link #END}. TLC keeps
 * its state in static fields, so every run has a class loader of its own.
 */
public final class Driver {
  private static final String END = "@@ end of the run";

  private Driver() {}

  /** Takes the tools' class path. */
  public static void main(String[] args) throws IOException {
    String[] entries = args[0].split(File.pathSeparator);
    URL[] path = new URL[entries.length];
    for (int i = 0; i < entries.length; i++) {
      path[i] = new File(entries[i]).toURI().toURL();
    }
    PrintStream answers = System.out;
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      answers.println(run(path, line.split("\t")));
      answers.println(END);
      answers.flush();
    }
    System.exit(0);
  }

  private static String run(URL[] path, String[] words) throws IOException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream capture = new PrintStream(printed, true, StandardCharsets.UTF_8);
    PrintStream complaints = System.err;
    System.setOut(capture);
    System.setErr(capture);
    Object arguments = Arrays.copyOfRange(words, 1, words.length);
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      if (words[0].equals("pcal")) {
        // In this mode the translator keeps its messages, and does not end the process on an error.
        Class<?> io = loader.loadClass("util.ToolIO");
        io.getMethod("setMode", int.class).invoke(null, io.getField("TOOL").get(null));
        io.getMethod("reset").invoke(null);
        Method translate = loader.loadClass("pcal.trans").getMethod("runMe", String[].class);
        translate.setAccessible(true);
        translate.invoke(null, arguments);
        capture.println(String.join("\n", (String[]) io.getMethod("getAllMessages").invoke(null)));
      } else {
        Class<?> type = loader.loadClass("tlc2.TLC");
        Object tlc = type.getConstructor().newInstance();
        if ((Boolean) type.getMethod("handleParameters", String[].class).invoke(tlc, arguments)) {
          type.getMethod("process").invoke(tlc);
        }
      }
    } catch (InvocationTargetException thrown) {
      capture.println("The tool threw " + thrown.getCause());
    } catch (ReflectiveOperationException missing) {
      throw new IOException("the class path does not have the TLA+ tools", missing);
    } finally {
      System.setErr(complaints);
    }
    return printed.toString(StandardCharsets.UTF_8);
  }
}
