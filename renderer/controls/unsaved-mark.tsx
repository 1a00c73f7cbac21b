export function UnsavedMark() {
  return <span className="unsaved-mark" role="img" aria-label="Unsaved" title="Unsaved edits" />;
}
