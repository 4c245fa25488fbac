package sepl.repl;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sepl.repl.Intake.Folder;
import sepl.repl.Intake.Place;

/** Tells from their names which files come from one student. */
final class Students {
    private static final String DATE = "\\d{4}(?:-\\d\\d){5}";

    /** How platforms name a student's file or folder. The first group is the same for all that one student sends. */
    private static final List<Pattern> PLATFORMS = List.of(
            Pattern.compile("(.*_\\d+)_assignsubmission_.*"), // Moodle
            Pattern.compile("(.+)_attempt_" + DATE + ".*"), // Blackboard
            Pattern.compile("(\\d+)-\\d+ - .+ - .+")); // Brightspace

    /** A name, a user's number and a file's. A course's own scheme, as in cs_101_2001_ann, can look the same. */
    private static final Pattern CANVAS =
            Pattern.compile("([^_\\s]+)(?:_late)?(_\\d+)_(?:\\d{3,}_.+|text\\.html|link\\.html)");

    private static final int MOST_CANVAS_FILES = 6;

    private static final Pattern RECEIPT = Pattern.compile(".+_attempt_" + DATE + "\\.txt");

    /** What browsers, Jupyter, Windows and macOS add to the name of a second copy, and then the extensions. */
    private static final Pattern COPY = Pattern.compile(
            "(?: ?\\(\\d+\\)|-copy\\d+|(?: -)? copy(?: \\d+)?)?(?:\\.(?:sepl|ipynb|json|txt|md|rtf|docx?|odt|html|pdf|bak)){0,3}$");

    /** A folder with more answered files than this is a group's, and not one student's. */
    private static final int MOST_FILES = 3;

    /** How sure it is that some files belong together. */
    enum Evidence {
        CERTAIN,
        LIKELY,
        GUESS
    }

    /** Files with equal values are taken to be one student's. */
    record Student(Evidence evidence, String key) {}

    private final Map<Folder, Integer> answeredBelow = new HashMap<>();
    private final Set<Folder> answeredIn = new HashSet<>();
    private final Map<String, Integer> answeredOnCanvas = new HashMap<>();
    private final int answered;

    /** From the files that have answers in them. */
    Students(List<Place> places) {
        answered = places.size();
        for (Place place : places) {
            answeredOnCanvas.merge(canvasUser(place), 1, Integer::sum);
            for (Folder folder : place.folders()) {
                answeredBelow.merge(folder, 1, Integer::sum);
            }
            if (!place.folders().isEmpty()) {
                answeredIn.add(place.folders().get(place.folders().size() - 1));
            }
        }
    }

    Student of(Place place) {
        for (String part : Names.folded(place.name()).split("/", -1)) {
            for (Pattern platform : PLATFORMS) {
                Matcher name = platform.matcher(part);
                if (name.matches()) {
                    return new Student(Evidence.CERTAIN, name.group(1));
                }
            }
        }
        String user = canvasUser(place);
        if (!user.isEmpty() && answeredOnCanvas.getOrDefault(user, 0) <= MOST_CANVAS_FILES) {
            return new Student(Evidence.LIKELY, user);
        }
        for (Folder folder : place.folders()) {
            int files = answeredBelow.getOrDefault(folder, 0);
            boolean few = files > 0 && files <= MOST_FILES && files < answered;
            if (few && !folder.name().isEmpty() && (folder.isZip() || answeredIn.contains(folder))) {
                return new Student(folder.isZip() ? Evidence.LIKELY : Evidence.GUESS, folder.name() + "/");
            }
        }
        return new Student(
                Evidence.GUESS, COPY.matcher(Names.folded(place.name())).replaceFirst(""));
    }

    /** Nothing if no part of the name is as Canvas writes it. */
    private static String canvasUser(Place place) {
        for (String part : Names.folded(place.name()).split("/", -1)) {
            Matcher name = CANVAS.matcher(part);
            if (name.matches()) {
                return name.group(1) + name.group(2);
            }
        }
        return "";
    }

    /** Whether it is the note that Blackboard adds to each attempt. */
    static boolean isReceipt(Place place) {
        return RECEIPT.matcher(place.fileName()).matches();
    }
}
