export const MAX_FILE_BYTES = 1024 * 1024;
export const FILE_TOO_LARGE = "The file is larger than the limit of 1 MB.";
