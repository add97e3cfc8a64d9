type EnumName =
  | "ActionStyle"
  | "AI.Model"
  | "Alert.ActionStyle"
  | "Color"
  | "DatePickerType"
  | "GridFit"
  | "GridInset"
  | "GridItemSize"
  | "Icon"
  | "Image.Mask"
  | "LaunchType"
  | "OAuth.RedirectMethod"
  | "PopToRootType"
  | "Toast.Style"
  | "WindowManagement.DesktopType";

/** The build reads these from `@raycast/api`'s type file, so they are always Raycast's own values. */
declare const RAYCAST_ENUMS: Record<EnumName, Record<string, string>>;

/** Added in API 2.x. Without them, an extension that names one would silently get the default model. */
const LATER_MODELS = {
  "Anthropic_Claude_Fable_5.1": "anthropic-claude-fable-5-1",
  "Google_Gemini_3.7_Flash": "google-gemini-3.7-flash",
  "Google_Gemini_3.8_Flash": "google-gemini-3.8-flash",
  "OpenAI_GPT-6_Astra": "openai-gpt-6-astra",
  Vercel_DeepSeek_V4_Pro: "gateway-deepseek/deepseek-v4-pro-0813",
  "Vercel_DeepSeek_V4.1_Flash": "gateway-deepseek/deepseek-v4.1-flash",
  "Vercel_GLM-5.2": "gateway-zai/glm-5.2",
  "Vercel_GLM-5.3": "gateway-zai/glm-5.3",
  "Vercel_GLM-5.3_Flash": "gateway-zai/glm-5.3-flash",
  Vercel_Inkling_Small: "gateway-thinkingmachines/inkling-small",
  "Vercel_Kimi_K2.7_Code": "gateway-moonshotai/kimi-k2.7-code",
  "xAI_Grok-4.6": "xai-grok-4.6",
};

export const ENUMS = RAYCAST_ENUMS;
ENUMS["AI.Model"] = { ...LATER_MODELS, ...ENUMS["AI.Model"] };
