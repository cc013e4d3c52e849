import type { FileData, Reply } from '../../electron/runtime/protocol';

const MAX_BYTES = 50 * 1024 * 1024;

/** A chosen, dropped or pasted file, as the desk takes it. One past the limit is refused unread. */
export function fileData(file: File): Promise<Reply<FileData>> {
  const inputError = (reason: string): Reply<never> => ({
    ok: false,
    error: { kind: 'input', message: `${file.name} ${reason}` },
  });
  if (file.size > MAX_BYTES) return Promise.resolve(inputError('is over the limit of 50 MB'));
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onerror = (): void => resolve(inputError('cannot be read'));
    reader.onload = (): void =>
      resolve({ ok: true, value: { name: file.name, base64: (reader.result as string).split('base64,')[1] ?? '' } });
    reader.readAsDataURL(file);
  });
}
