/** Finds what the page is to show, and joins the lab to the browser's storage, its address bar and the disk. */

import { counted } from "../base/wording.js";
import { SecdError } from "../grammar/diagnostic.js";
import { attempt, byId, onClick } from "./dom.js";
import { USUAL_SETTINGS } from "./examples.js";
import { Lab } from "./lab.js";
import { sayProblem } from "./panels/status.js";
import { ProgramMenu } from "./program-menu.js";
import { showReference } from "./reference.js";
import { Drafts, wasReloaded } from "./storage/drafts.js";
import { opened, saveSource } from "./storage/files.js";
import { fromLink, fromServer, LONGEST_LINK, linkTo } from "./storage/link.js";
import { Tour } from "./tour.js";

/** Says whether the browser took it. One may throw at a long address, or leave the old one. */
function showAddress(link: string): boolean {
  attempt(() => history.replaceState(null, "", link));
  return location.href === link;
}

async function share(lab: Lab, drafts: Drafts, menu: ProgramMenu): Promise<void> {
  const settings = { ...lab.form.settings, cycle: lab.cycle || undefined, layout: lab.layout.name };
  const link = linkTo(settings);
  const length = counted(link.length, "character");
  const instead = "Save gives you a file to send in its place.";
  if (link.length > LONGEST_LINK)
    return lab.tell(
      `No link is made: at ${length} it is too long for a browser to open. ${instead}`,
      "error",
    );
  const isShown = showAddress(link);
  if (isShown) {
    drafts.linkedTo(settings);
    menu.given = settings;
    menu.show();
  }
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const refusal = `this browser refuses it as an address. At ${length} it may be too long`;
  if (isShown)
    lab.tell(
      `The link to this program, machine and cycle is ${isCopied ? "copied, and is also " : ""}in the address bar.`,
    );
  else if (isCopied) lab.tell(`The link is copied, but ${refusal} to open. ${instead}`, "error");
  else lab.tell(`The link could not be copied, and ${refusal}. ${instead}`, "error");
}

function restoreMicrocode(lab: Lab, drafts: Drafts): void {
  const { menus, settings } = lab.form;
  const { edited } = menus;
  const others = settings.edits?.filter((edit) => !edited.some(({ file }) => file === edit.file));
  drafts.setAside();
  lab.form.change({ edits: others?.length ? others : undefined });
  lab.tell(
    "The microcode is restored. Your edits stay in the first menu, in a draft marked “edited microcode”.",
  );
}

async function openFile(lab: Lab, drafts: Drafts): Promise<void> {
  const input = byId<HTMLInputElement>("file");
  const [file] = input.files ?? [];
  try {
    if (!file) return;
    const changes = await opened(file, lab.form.settings, () => lab.showMicrocode());
    // The draft that was on the screen stays as it was.
    drafts.show(lab.form.settings);
    lab.form.change(changes);
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    sayProblem(error.diagnostic);
  } finally {
    input.value = "";
  }
}

async function start(): Promise<void> {
  const linked = fromLink(location.hash);
  const given = linked ?? (await fromServer());
  const drafts = new Drafts(given, USUAL_SETTINGS);
  const lab: Lab = new Lab(drafts.settings, (change) => {
    if (change !== "run" && change !== "name") drafts.touch(lab.form.settings);
    else if (!drafts.save(lab.form.settings))
      lab.tell("The browser will not keep your edits. Save or Copy link does.", "error");
    menu.show();
  });
  const menu = new ProgramMenu(
    drafts,
    given,
    () => {
      lab.form.settings = drafts.settings;
      lab.layout.follow(drafts.settings.layout);
      lab.loadSoon();
      menu.show();
    },
    (text) => lab.tell(text),
  );
  menu.show();
  // A reload keeps the layout that the user has turned to since.
  if (!wasReloaded()) lab.layout.follow(linked?.layout);
  if (location.hash.length > 1 && !linked)
    lab.tell("This link is damaged or cut short, so its program could not be opened.", "error");

  const tour = new Tour(lab);
  for (const id of ["tour-start", "welcome-tour"]) onClick(id, () => tour.turnTo(0));
  onClick("reference-open", () => showReference(lab.form.settings.language));
  onClick("share", () => share(lab, drafts, menu));
  onClick("unedit", () => restoreMicrocode(lab, drafts));
  // Capturing, so that this comes before the editor takes the edit back.
  byId("micro-revert").addEventListener("click", () => drafts.setAside(), { capture: true });
  onClick("save", () => saveSource(lab.form.settings));
  onClick("open", () => byId("file").click());
  byId("file").addEventListener("change", () => openFile(lab, drafts));
  addEventListener("beforeunload", (event) => drafts.hasUnkept && event.preventDefault());
  addEventListener("hashchange", () => location.reload());
}

void start();
