import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface FormProps {
  submit: string;
  onSubmit: (field: (name: string) => string) => Promise<unknown>;
  onCancel?: () => void;
  secondary?: boolean;
  children: ComponentChildren;
}

/** Runs something that the service may refuse, and keeps the reason to be shown. */
export function useAttempt() {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const attempt = (action: () => Promise<unknown>) => {
    setState({ busy: true });
    action().then(
      () => setState({ busy: false }),
      (error: Error) => setState({ busy: false, error: error.message }),
    );
  };
  const refusal = state.error !== undefined && (
    <p class="refusal" role="alert">
      That was not done. {state.error}
    </p>
  );
  return { attempt, busy: state.busy, refusal };
}

export function Form({ submit, onSubmit, onCancel, secondary, children }: FormProps) {
  const { attempt, busy, refusal } = useAttempt();
  return (
    <form
      class="form"
      onSubmit={(event) => {
        event.preventDefault();
        const fields = new FormData(event.currentTarget);
        attempt(() => onSubmit((name) => `${fields.get(name) ?? ""}`));
      }}
    >
      {children}
      {refusal}
      <div class="buttons">
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        <button type="submit" class={secondary ? "" : "primary"} disabled={busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

export function Dialog({ title, onClose, onSubmit, ...form }: FormProps & { title: string; onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="card" aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      <Form {...form} onCancel={onClose} onSubmit={(field) => onSubmit(field).then(onClose)} />
    </dialog>
  );
}

export function Field({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child.
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}
