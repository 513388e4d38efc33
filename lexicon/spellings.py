"""Ways to spell one word: old and variant kanji, ヶ and ケ, and long vowels in katakana."""

import re

# Each pair is an old or variant form, then today's.
_KANJI = """
亞亜 惡悪 壓圧 圍囲 爲為 醫医 壹壱 稻稲 飮飲 隱隠 營営 榮栄 衞衛 驛駅 圓円 鹽塩 奧奥 應応 歐欧 毆殴 櫻桜 假仮 價価
畫画 會会 壞壊 懷懐 繪絵 擴拡 殼殻 覺覚 學学 嶽岳 樂楽 勸勧 卷巻 寬寛 歡歓 罐缶 觀観 關関 陷陥 巖巌 顏顔 歸帰 氣気
龜亀 僞偽 戲戯 犧犠 舊旧 據拠 擧挙 峽峡 挾挟 狹狭 曉暁 區区 驅駆 勳勲 徑径 惠恵 溪渓 經経 繼継 莖茎 螢蛍 輕軽 鷄鶏
藝芸 缺欠 儉倹 劍剣 圈圏 檢検 權権 獻献 縣県 險険 顯顕 驗験 嚴厳 效効 廣広 恆恒 鑛鉱 號号 國国 黑黒 濟済 碎砕 齋斎
劑剤 雜雑 參参 慘惨 棧桟 蠶蚕 贊賛 殘残 絲糸 齒歯 兒児 辭辞 濕湿 實実 舍舎 寫写 釋釈 壽寿 收収 從従 澁渋 獸獣 縱縦
肅粛 處処 敍叙 奬奨 將将 燒焼 稱称 證証 乘乗 剩剰 壤壌 孃嬢 條条 淨浄 疊畳 穰穣 讓譲 釀醸 囑嘱 觸触 寢寝 愼慎 晉晋
眞真 盡尽 圖図 粹粋 醉酔 隨随 髓髄 數数 樞枢 聲声 靜静 齊斉 攝摂 竊窃 專専 戰戦 淺浅 潛潜 纖繊 踐践 錢銭 禪禅 雙双
壯壮 搜捜 插挿 爭争 總総 聰聡 莊荘 裝装 騷騒 臟臓 藏蔵 屬属 續続 墮堕 體体 對対 帶帯 滯滞 臺台 瀧滝 擇択 澤沢 單単
擔担 膽胆 團団 彈弾 斷断 癡痴 遲遅 晝昼 蟲虫 鑄鋳 廳庁 聽聴 敕勅 鎭鎮 遞逓 鐵鉄 轉転 點点 傳伝 黨党 盜盗 燈灯 當当
鬪闘 德徳 獨独 讀読 屆届 繩縄 貳弐 惱悩 腦脳 霸覇 廢廃 拜拝 賣売 麥麦 發発 髮髪 拔抜 蠻蛮 祕秘 濱浜 濵浜 甁瓶 拂払
佛仏 竝並 變変 邊辺 邉辺 辨弁 辯弁 瓣弁 舖舗 穗穂 寶宝 豐豊 沒没 飜翻 萬万 滿満 默黙 彌弥 藥薬 譯訳 豫予 餘余 與与
譽誉 搖揺 樣様 謠謡 來来 賴頼 亂乱 覽覧 龍竜 兩両 獵猟 綠緑 壘塁 勵励 禮礼 靈霊 齡齢 戀恋 爐炉 勞労 樓楼 錄録 灣湾
增増 靑青 淸清 步歩 歷歴 每毎 溫温 戶戸 吳呉 內内 髙高 﨑崎 嵜崎 𠮷吉 栁柳 桒桑 𡈽土 嶋島 嶌島 峯峰 槇槙 冨富 舘館
籔薮 藪薮 檜桧 曾曽 渕淵 ヶケ ヵカ
"""
_MODERN = str.maketrans({pair[0]: pair[1] for pair in _KANJI.split()})
OLD_KANJI = "".join(pair[0] for pair in _KANJI.split() if pair[0] not in "ヶヵ")
_VARIANT = re.compile(f"[{''.join(map(chr, _MODERN))}]")
_FINAL_LONG_VOWEL = re.compile("(?<=[ァ-ヴー]{3})ー$")


def modern(text: str) -> str:
    """髙島 becomes 高島, and 霞ヶ関 霞ケ関. The length stays."""
    return text.translate(_MODERN) if _VARIANT.search(text) else text


def without_final_long_vowel(word: str) -> str:
    """サーバー becomes サーバ; カー and コピー stay, as JIS's rule for three sounds or more has it."""
    return _FINAL_LONG_VOWEL.sub("", word)
