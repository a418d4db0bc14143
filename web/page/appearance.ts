// Compact mode and the theme, as attributes of <html> for the style sheet.

/** Returns false, and changes nothing, if there is no such theme. */
export function setTheme(theme: unknown): boolean {
  const root = document.documentElement;
  if (theme === "light" || theme === "dark") {
    root.dataset.theme = theme;
  } else if (theme === "auto") {
    delete root.dataset.theme;
  } else {
    return false;
  }
  return true;
}

export function applyAppearance(): void {
  const query = new URLSearchParams(location.search);
  document.documentElement.toggleAttribute("data-compact", query.has("compact"));
  setTheme(query.get("theme"));
}
